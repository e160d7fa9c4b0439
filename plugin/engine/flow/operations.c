#include "plugin/engine/flow/operations.h"

#include "plugin/engine/checks/assumptions.h"
#include "plugin/engine/checks/checks.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/flow/operands.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"
#include "plugin/state/numbers/refresh.h"

// A pointer that is not modelled may point anywhere.
static Value read_pointer(const Frame *frame, State *state, VariableId variable) {
    Value value = frame_read(frame, state, variable);
    return value.type.kind == TYPE_POINTER ? value
                                           : value_arbitrary(state, type_of_pointer(state->world), NO_ORIGIN);
}

static Term read_length(const Frame *frame, State *state, VariableId variable) {
    Value length = frame_read(frame, state, variable);
    return value_exact(state, &length, false);
}

static void note_guard(State *state, const Operation *operation, const Value *a, const Value *b) {
    Bounds values = term_bounds(&state->numbers, a->term);
    if (range_is_point(values.range))
        return;
    state->is_certain = false;
    // The cases of a switch bound the value themselves, so only input shows that one is taken.
    Origin origin = bounds_origin(&values);
    state->guard = origin.evidence == EVIDENCE_INPUT ? origin : NO_ORIGIN;
    if (a->type.bits == 1 && operation->variant == ASSUME_COMPARE && term_equal(b->term, term_constant(0)))
        state->guard = operation->comparison == COMPARE_NE ? values.high : values.low;
}

static void run_assume(const Frame *frame, State *state, const Operation *operation) {
    Value a = frame_read(frame, state, operation->a), b = frame_read(frame, state, operation->b);
    if (a.type.kind != TYPE_INTEGER || b.type.kind != TYPE_INTEGER) {
        state->is_certain = false;
        state->guard = NO_ORIGIN;
        return;
    }
    note_guard(state, operation, &a, &b);
    // The bounds that a branch gives are explained by its comparison.
    const Operation *comparison = frame->function->variables[operation->a].definition;
    if (comparison && a.type.bits == 1)
        state->world->symbols.site = comparison->site;
    state->world->symbols.recovered_count = 0;
    if (operation->variant == ASSUME_COMPARE) {
        assume_comparison(&state->numbers, operation->comparison, a.term, b.term, a.type.bits);
    } else {
        Range excluded = {b.term.offset, frame_read(frame, state, operation->c).term.offset};
        assume_outside(&state->numbers, a.term, excluded, a.type.bits);
    }
    merge_restore_memory(state);
}

// C's string functions need a pointer even for no bytes.
static Term length_needing_pointer(const Frame *frame, State *state, const Operation *check, const Value *a) {
    Term length = check->b ? read_length(frame, state, check->b) : term_constant(1);
    bool is_decided = term_bounds(&state->numbers, length).range.high <= 0 ||
                      (a->type.kind == TYPE_POINTER && pointer_is_null(state, a));
    return check->text && is_decided ? term_constant(1) : length;
}

static Alarm judge(const Frame *frame, State *state, const Operation *check) {
    if (check->variant == CHECK_NOT_REACHED)
        return check_assertion(state, !state->is_certain, check->text);
    Value a = frame_read(frame, state, check->a);
    if (check->variant == CHECK_ACCESS)
        return check_bounds(state, &a, read_length(frame, state, check->b));
    if (check->variant == CHECK_NOT_NULL)
        return check_presence(state, &a, length_needing_pointer(frame, state, check, &a));
    Value b = frame_read(frame, state, check->b);
    return check_numbers(state, check, &a, &b);
}

static bool refresh_operand(const Frame *frame, State *state, VariableId id) {
    if (id == 0 || frame->function->variables[id].kind != VARIABLE_DEFINED)
        return false;
    Value value = frame_read(frame, state, id);
    return (value.type.kind == TYPE_INTEGER || value.type.kind == TYPE_POINTER) &&
           refresh_term(&state->numbers, value.term);
}

// Only a proof is taken from the second look, so that an alarm keeps its evidence.
static Alarm judge_twice(const Frame *frame, State *state, const Operation *check) {
    State fresh = *state;
    Alarm alarm = judge(frame, state, check);
    if (alarm.verdict == VERDICT_PROVED || alarm.kind == ALARM_UNKNOWN_OBJECT || alarm.kind == ALARM_NULL)
        return alarm;
    bool is_tighter = refresh_operand(frame, &fresh, check->a);
    is_tighter |= refresh_operand(frame, &fresh, check->b);
    if (!is_tighter || judge(frame, &fresh, check).verdict != VERDICT_PROVED)
        return alarm;
    *state = fresh;
    return PROVED;
}

static void run_check(const Frame *frame, State *state, const Operation *check) {
    Alarm alarm = judge_twice(frame, state, check);
    // The count is taken on trust only where the object is not known.
    if (check->is_counted && alarm.kind == ALARM_UNKNOWN_OBJECT && alarm.object == UNKNOWN_OBJECT)
        alarm = PROVED;
    if (check->variant == CHECK_ACCESS || check->variant == CHECK_NOT_NULL) {
        alarm.is_write = check->is_write;
        alarm.callee = check->text;
    }
    check_report(frame->analyzer, check->rule, &alarm);
}

static Type result_type(const Frame *frame, const Operation *operation) {
    return operation->result ? frame->function->variables[operation->result].type : (Type){0};
}

static Value run_havoc(const Frame *frame, State *state, const Operation *operation) {
    for (uint32_t i = 0; i < operation->argument_count; i++) {
        Value argument = frame_read(frame, state, operation->arguments[i]);
        memory_expose(state, &argument);
    }
    if (operation->runs_code)
        effects_apply(frame->analyzer, state, EFFECT_ALL);
    else if (operation->writes_memory)
        effects_apply(frame->analyzer, state, EFFECT_WRITES | EFFECT_WRITES_EXPOSED | EFFECT_RUNS_UNKNOWN);
    return value_arbitrary(state, result_type(frame, operation), NO_ORIGIN);
}

static Value run_load(const Frame *frame, State *state, const Operation *operation) {
    if (operation->is_volatile)
        return value_arbitrary(state, result_type(frame, operation), NO_ORIGIN);
    Value pointer = read_pointer(frame, state, operation->a);
    return memory_load(state, &pointer, operation->size, result_type(frame, operation));
}

static void run_fill(const Frame *frame, State *state, const Operation *operation, const Value *target) {
    Value byte = frame_read(frame, state, operation->b);
    const Stored *stored =
        byte.type.kind == TYPE_INTEGER && byte.type.bits == 8 ? stored_from_value(state, &byte) : NULL;
    memory_fill(state, target, read_length(frame, state, operation->c), 1, stored);
}

static void run_write(const Frame *frame, State *state, const Operation *operation) {
    Value target = read_pointer(frame, state, operation->a);
    if (operation->kind == OPERATION_STORE) {
        Value value = frame_read(frame, state, operation->b);
        memory_store(state, &target, operation->size, &value);
    } else if (operation->kind == OPERATION_FILL) {
        run_fill(frame, state, operation, &target);
    } else if (operation->kind == OPERATION_FORGET || operation->is_volatile) {
        VariableId length = operation->kind == OPERATION_FORGET ? operation->b : operation->c;
        memory_fill(state, &target, read_length(frame, state, length), 1, NULL);
    } else {
        Value source = read_pointer(frame, state, operation->b);
        string_aware_copy(state, &target, &source, read_length(frame, state, operation->c));
    }
}

static Value run_allocate(const Frame *frame, State *state, const Operation *operation) {
    Term count = operation->a ? read_length(frame, state, operation->a) : term_constant(1);
    Term size = term_times(&state->numbers, count, operation->size);
    Value pointer = memory_allocate(state, operation->object, size, false);
    return result_type(frame, operation).kind == TYPE_POINTER ? pointer : (Value){0};
}

// Attributes count where nothing else is known of the result.
static void rely_on_attributes(const Frame *frame, State *state, const Operation *call, const Value *result) {
    if (result->type.kind != TYPE_POINTER || result->targets != targets_of(state->world, UNKNOWN_OBJECT) ||
        pointer_is_null(state, result))
        return;
    if (call->returns_nonnull)
        assume_not_zero(&state->numbers, pointer_presence(result));
    if (call->b) {
        Term count = call->c ? read_length(frame, state, call->c) : term_constant(1);
        extent_declare(state, result,
                       machine_product(&state->numbers, read_length(frame, state, call->b), count));
    }
}

static Value run_call(const Frame *frame, State *state, const Operation *operation) {
    ArenaMark mark = arena_mark(frame->analyzer->frames);
    Value *arguments = arena_allocate(frame->analyzer->frames, operation->argument_count * sizeof(Value));
    for (uint32_t i = 0; i < operation->argument_count; i++)
        arguments[i] = frame_read(frame, state, operation->arguments[i]);
    Call call = {frame->analyzer, operation, arguments, result_type(frame, operation)};
    assumptions_note_reached(frame->analyzer, frame->function, operation);
    Value callee = read_pointer(frame, state, operation->a);
    Value result = frame->analyzer->run_call(&call, state, &callee);
    if (state_is_reachable(state))
        rely_on_attributes(frame, state, operation, &result);
    arena_release(frame->analyzer->frames, mark);
    return result;
}

Value operation_evaluate(const Frame *frame, State *state, const Operation *operation) {
    switch ((OperationKind)operation->kind) {
    case OPERATION_ASSIGN:
        return assignment_evaluate(frame, state, operation);
    case OPERATION_HAVOC:
        return run_havoc(frame, state, operation);
    case OPERATION_LOAD:
        return run_load(frame, state, operation);
    case OPERATION_ALLOCATE:
        return run_allocate(frame, state, operation);
    case OPERATION_CALL:
        return run_call(frame, state, operation);
    case OPERATION_ASSUME:
        run_assume(frame, state, operation);
        break;
    case OPERATION_CHECK:
        run_check(frame, state, operation);
        break;
    case OPERATION_STORE:
    case OPERATION_COPY:
    case OPERATION_FILL:
    case OPERATION_FORGET:
        run_write(frame, state, operation);
        break;
    }
    return (Value){0};
}

void operation_run(const Frame *frame, State *state, const Operation *operation) {
    state->world->symbols.site = operation->site;
    state_charge(state, 1);
    if (frame->analyzer->recording.observes_operands)
        operands_observe(frame, state, operation);
    // Other threads may now read the globals, as exit handlers do at the end.
    if (operation->releases)
        effects_apply(frame->analyzer, state, EFFECT_PUBLISHES);
    const Overlay *overlay = frame->analyzer->overlay;
    Value result = overlay ? overlay->run_operation(frame, state, operation)
                           : operation_evaluate(frame, state, operation);
    if (operation->result && state_is_reachable(state))
        frame_write(frame, state, operation->result, &result);
}
