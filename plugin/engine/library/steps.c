// The steps of contracts: their checks, and their effects on memory.
#include "plugin/engine/core/effects.h"
#include "plugin/engine/library/run.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/observer.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/numbers/machine.h"

#include <string.h>

void run_alarm(ContractRun *run, Rule rule, Alarm alarm, uint32_t argument) {
    alarm.callee = run->contract->name;
    alarm.argument = argument;
    alarm_keep_worse(&run->alarms[rule], &alarm);
}

static void check_present(ContractRun *run, const Pointer *pointer, Term length) {
    if (run->contract->traits.forbids_null && (term_bounds(&run->state.numbers, length).range.high <= 0 ||
                                               pointer_is_null(&run->state, &pointer->value)))
        length = term_constant(1);
    run_alarm(run, RULE_NULL_DEREFERENCE, check_presence(&run->state, &pointer->value, length),
              pointer->argument);
}

Term run_access(ContractRun *run, const Pointer *pointer, Term length, bool is_write) {
    Numbers *numbers = &run->state.numbers;
    Bounds lengths = term_bounds(numbers, length);
    if (lengths.range.low < 0) {
        Alarm negative = {.values = {lengths},
                          .verdict = verdict_of(lengths.range.high < 0, lengths.low),
                          .kind = ALARM_NEGATIVE_LENGTH,
                          .origin = lengths.low};
        run_alarm(run, RULE_OUT_OF_BOUNDS, negative, pointer->argument);
        length = term_negate(term_minimum(numbers, term_negate(length), term_constant(0)));
    }
    check_present(run, pointer, length);
    Alarm alarm = check_bounds(&run->state, &pointer->value, length);
    alarm.is_write = is_write;
    run_alarm(run, RULE_OUT_OF_BOUNDS, alarm, pointer->argument);
    return length;
}

Term run_string(ContractRun *run, const Pointer *pointer, unsigned unit, const Term *limit) {
    Term length;
    check_present(run, pointer, limit ? *limit : term_constant(1));
    Alarm alarm = check_string(&run->state, &pointer->value, unit, limit, &length);
    if (run->may_stop_early && alarm.kind == ALARM_UNTERMINATED && alarm.verdict > VERDICT_UNPROVED)
        alarm.verdict = verdict_of(false, alarm.origin);
    run_alarm(run, RULE_OUT_OF_BOUNDS, alarm, pointer->argument);
    return length;
}

void run_receive(ContractRun *run, const Value *pointer, Term length) {
    State *state = &run->state;
    Bounds bytes = bounds_of(range_of_type(8, false), origin_here(&state->world->symbols, EVIDENCE_INPUT));
    memory_fill(state, pointer, length, 1,
                stored_integer(state_arena(state), (Type){TYPE_INTEGER, 8, false}, &bytes));
}

static Value integer_of_size(Term term, unsigned size) {
    return value_of_term(term, (Type){TYPE_INTEGER, (uint8_t)(8 * size), true});
}

void run_end_string(ContractRun *run, const Pointer *pointer, unsigned unit, Term index) {
    Numbers *numbers = &run->state.numbers;
    Term offset = term_times(numbers, index, unit);
    run_access(run, pointer, term_plus(offset, unit), true);
    Value last = pointer->value, zero = integer_of_size(term_constant(0), unit);
    last.term = term_add(numbers, last.term, offset);
    memory_store(&run->state, &last, unit, &zero);
}

static void end_string(ContractRun *run, const Expression *step, const Pointer *pointer) {
    bool is_wide = step->builtin == BUILTIN_WIDE_ENDS || step->builtin == BUILTIN_WIDE_STRING;
    unsigned unit = is_wide ? run->state.world->program->wchar_size : 1;
    Term length = run_integer(run, step->arguments[1]);
    run_end_string(run, pointer, unit, length);
    // A string that does not fit was not written as the contract says.
    if (step->builtin >= BUILTIN_STRING && run->alarms[RULE_OUT_OF_BOUNDS].verdict <= VERDICT_UNPROVED)
        string_note_length(&run->state, &pointer->value, unit, length);
}

static void fill(ContractRun *run, const Expression *step, const Pointer *target) {
    Term value = run_integer(run, step->arguments[1]), count = run_integer(run, step->arguments[2]);
    Term size = run_integer(run, step->arguments[3]);
    bool is_scalar = term_is_constant(size) && size.offset >= 1 && size.offset <= 8;
    unsigned unit = is_scalar ? (unsigned)size.offset : 1;
    Term length = run_access(run, target, machine_product(&run->state.numbers, count, size), true);
    Value cell = integer_of_size(value, unit);
    memory_fill(&run->state, &target->value, length, unit,
                is_scalar ? stored_from_value(&run->state, &cell) : NULL);
}

static void copy(ContractRun *run, const Expression *step, const Pointer *target) {
    Pointer source = run_pointer(run, step->arguments[1]);
    Term length = run_access(run, target, run_integer(run, step->arguments[2]), true);
    run_access(run, &source, length, false);
    string_aware_copy(&run->state, &target->value, &source.value, length);
}

static void store_pointer(ContractRun *run, const Expression *step, const Pointer *target) {
    Value stored = run_evaluate(run, step->arguments[1]);
    int64_t size = run->state.world->program->pointer_bits / 8;
    run_access(run, target, term_constant(size), true);
    memory_store(&run->state, &target->value, size, &stored);
}

static void access_bytes(ContractRun *run, const Expression *step, const Pointer *pointer) {
    Term length =
        run_access(run, pointer, run_integer(run, step->arguments[1]), step->builtin != BUILTIN_READS);
    if (step->builtin == BUILTIN_WRITES)
        memory_fill(&run->state, &pointer->value, length, 1, NULL);
    else if (step->builtin == BUILTIN_RECEIVES)
        run_receive(run, &pointer->value, length);
}

static void require(ContractRun *run, const Expression *condition) {
    State before = run->state;
    Alarm alarms[RULE_COUNT];
    memcpy(alarms, run->alarms, sizeof alarms);
    run_assume(run, condition, false);
    State failing = run->state;
    failing.guard = NO_ORIGIN;
    run->state = before;
    memcpy(run->alarms, alarms, sizeof alarms);
    run_assume(run, condition, true);
    Alarm alarm = check_assertion(&failing, state_is_reachable(&run->state), run->step_text);
    alarm.kind = ALARM_REQUIREMENT;
    run_alarm(run, RULE_ASSERTION, alarm, 0);
    if (!state_is_reachable(&run->state))
        run->state = before;
}

// The numbers' own messages name the operands of an operator, which a call does not have.
static void check_division(ContractRun *run, Rule rule, const Operation *check, const Value operands[2],
                           const char *text) {
    Alarm alarm = check_numbers(&run->state, check, &operands[0], &operands[1]);
    alarm.kind = ALARM_REQUIREMENT;
    alarm.text = text;
    run_alarm(run, rule, alarm, 0);
}

static void divide(ContractRun *run, const Expression *step) {
    Value dividend = run_evaluate(run, step->arguments[0]);
    dividend.type.is_signed = true;
    Value divisor = value_of_term(run_integer(run, step->arguments[1]), dividend.type);
    Operation nonzero = {.kind = OPERATION_CHECK, .variant = CHECK_DIVISOR};
    Operation fits = {
        .kind = OPERATION_CHECK, .variant = CHECK_OVERFLOW, .arithmetic = ARITHMETIC_SDIV, .is_signed = true};
    check_division(run, RULE_DIVISION_BY_ZERO, &nonzero, (Value[]){divisor, {0}}, "divisor != 0");
    check_division(run, RULE_SIGNED_OVERFLOW, &fits, (Value[]){dividend, divisor}, "the quotient fits");
}

static void step_on_pointer(ContractRun *run, const Expression *step, const Pointer *pointer) {
    switch (step->builtin) {
    case BUILTIN_NONNULL:
    case BUILTIN_STREAM:
        check_present(run, pointer, term_constant(1));
        if (step->builtin == BUILTIN_STREAM &&
            (run->state.world->streams_run_code || library_use(run->call->analyzer)->is_concurrent))
            effects_apply(run->call->analyzer, &run->state, EFFECT_ALL);
        break;
    case BUILTIN_COPIES:
        copy(run, step, pointer);
        break;
    case BUILTIN_FILLS:
        fill(run, step, pointer);
        break;
    case BUILTIN_STORES:
        store_pointer(run, step, pointer);
        break;
    case BUILTIN_HAS_SIZE:
        extent_declare(&run->state, &pointer->value, run_integer(run, step->arguments[1]));
        break;
    case BUILTIN_FREES:
        if (run->state.world->observer)
            run->state.world->observer->before_free(&run->state, &pointer->value);
        memory_free(&run->state, &pointer->value);
        break;
    case BUILTIN_KEEPS:
        memory_expose(&run->state, &pointer->value);
        break;
    case BUILTIN_READS:
    case BUILTIN_ROOM:
    case BUILTIN_WRITES:
    case BUILTIN_RECEIVES:
        access_bytes(run, step, pointer);
        break;
    case BUILTIN_ENDS:
    case BUILTIN_WIDE_ENDS:
    case BUILTIN_STRING:
    case BUILTIN_WIDE_STRING:
        end_string(run, step, pointer);
        break;
    case BUILTIN_REQUIRES:
    case BUILTIN_ASSUMES:
    case BUILTIN_DIVIDES:
    case BUILTIN_COMPARES:
    case BUILTIN_WIDE_COMPARES:
    case BUILTIN_CALLS_BACK:
    case BUILTIN_EXITS:
    case BUILTIN_ABORTS:
    case BUILTIN_RETURNS:
    case INTEGER_BUILTINS:
    case COMPARISON_BUILTINS:
    case POINTER_BUILTINS:
    case FLOAT_BUILTINS:
        UNREACHABLE(&run->state.world->symbols.assertions);
    }
}

void run_step(ContractRun *run, const Expression *step) {
    switch (step->builtin) {
    case BUILTIN_REQUIRES:
        require(run, step->arguments[0]);
        break;
    case BUILTIN_ASSUMES:
        run_assume(run, step->arguments[0], true);
        break;
    case BUILTIN_DIVIDES:
        divide(run, step);
        break;
    case BUILTIN_COMPARES:
    case BUILTIN_WIDE_COMPARES:
        run_compare(run, step, step->builtin == BUILTIN_COMPARES ? 1 : run->state.world->program->wchar_size);
        break;
    case BUILTIN_CALLS_BACK:
        effects_apply(run->call->analyzer, &run->state, EFFECT_ALL & ~EFFECT_RUNS_UNKNOWN);
        break;
    case BUILTIN_EXITS:
        effects_apply(run->call->analyzer, &run->state, EFFECT_PUBLISHES);
        run->state.numbers.is_reachable = false;
        break;
    case BUILTIN_ABORTS:
        run->state.numbers.is_reachable = false;
        break;
    case BUILTIN_RETURNS:
        run->result = run_evaluate(run, step->arguments[0]);
        break;
    case BUILTIN_NONNULL:
    case BUILTIN_STREAM:
    case BUILTIN_READS:
    case BUILTIN_ROOM:
    case BUILTIN_WRITES:
    case BUILTIN_RECEIVES:
    case BUILTIN_COPIES:
    case BUILTIN_FILLS:
    case BUILTIN_STORES:
    case BUILTIN_ENDS:
    case BUILTIN_WIDE_ENDS:
    case BUILTIN_STRING:
    case BUILTIN_WIDE_STRING:
    case BUILTIN_HAS_SIZE:
    case BUILTIN_FREES:
    case BUILTIN_KEEPS: {
        Pointer pointer = run_pointer(run, step->arguments[0]);
        step_on_pointer(run, step, &pointer);
        break;
    }
    case INTEGER_BUILTINS:
    case COMPARISON_BUILTINS:
    case POINTER_BUILTINS:
    case FLOAT_BUILTINS:
        UNREACHABLE(&run->state.world->symbols.assertions);
    }
}
