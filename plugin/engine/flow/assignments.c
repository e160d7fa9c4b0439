#include "plugin/engine/flow/operations.h"
#include "plugin/state/memory/identity.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/floats.h"
#include "plugin/state/numbers/machine.h"

static Value select_value(const Frame *frame, State *state, const Operation *operation,
                          const Value *condition) {
    Type type = frame->function->variables[operation->result].type;
    Value values[SIDE_COUNT];
    Path paths[] = {{*state, &values[LEFT], operation->site}, {*state, &values[RIGHT], operation->site}};
    for (int side = LEFT; side < SIDE_COUNT; side++) {
        values[side] = frame_read(frame, state, side == LEFT ? operation->b : operation->c);
        values[side].type = type;
        if (condition->type.kind == TYPE_INTEGER)
            assume_comparison(&paths[side].state.numbers, side == LEFT ? COMPARE_NE : COMPARE_EQ,
                              condition->term, term_constant(0), condition->type.bits);
    }
    merge_paths(&(PathMerge){.value_count = 1}, &paths[LEFT], &paths[RIGHT]);
    *state = paths[LEFT].state;
    return values[LEFT];
}

// Either view gives the same address. One that fits keeps the index's relations.
static Term index_of(State *state, const Value *index) {
    Term term = index->term;
    unsigned bits = index->type.bits;
    bool is_address_wide = index->type.kind == TYPE_INTEGER && bits == state->world->program->pointer_bits;
    if (is_address_wide &&
        (machine_fit(&state->numbers, &term, bits, true) || machine_fit(&state->numbers, &term, bits, false)))
        return term;
    return value_exact(state, index, true);
}

// Whether the pointer has been taken from its array field back to the struct that holds the field.
static bool is_back_at_owner(const State *state, const Operation *member, const Value *pointer) {
    Range start = difference_bounds(&state->numbers, pointer->field->start, pointer->term).range;
    return range_is_point(start) &&
           (start.low > 0 || (start.low == 0 && member->leading_array_size == pointer->field->size));
}

static Value offset_pointer(State *state, const Operation *operation, Value pointer, const Value *index) {
    Numbers *numbers = &state->numbers;
    if (pointer.field && operation->selects_member && is_back_at_owner(state, operation, &pointer))
        pointer.field = NULL;
    Term offset = term_constant(operation->offset);
    if (operation->b)
        offset = term_add(numbers, offset, term_times(numbers, index_of(state, index), operation->size));
    pointer.term = term_add(numbers, pointer.term, offset);
    return pointer;
}

static Value enter_field(State *state, const Operation *operation, Value pointer) {
    Field field = {pointer.term, operation->size, operation->text};
    pointer.field = arena_copy(state_arena(state), &field, sizeof field);
    return pointer;
}

// Pointers into different objects give a number from which either can be computed again.
static Value pointer_distance(State *state, const Value *a, const Value *b, Type type) {
    if (pointers_are_in_one_object(state, a, b) && type.bits <= LINEAR_BITS)
        return value_of_term(term_add(&state->numbers, a->term, term_negate(b->term)), type);
    memory_expose(state, a);
    memory_expose(state, b);
    return value_arbitrary(state, type, NO_ORIGIN);
}

static Value pointer_to_integer(State *state, const Value *pointer, Type type) {
    if (pointer->targets->count == 0 && term_is_constant(pointer->term) && type.bits <= LINEAR_BITS)
        return value_of_term(pointer->term, type);
    memory_expose(state, pointer);
    return value_arbitrary(state, type, NO_ORIGIN);
}

static Value integer_to_pointer(State *state, const Value *integer) {
    Interval values = machine_interval(&state->numbers, integer->term, integer->type.bits);
    if (values.unsigned_high == 0)
        return pointer_null(state->world);
    bool may_be_null = values.unsigned_low == 0 || integer->type.bits > state->world->program->pointer_bits;
    return pointer_fresh(state, targets_of(state->world, UNKNOWN_OBJECT), may_be_null, NO_ORIGIN);
}

static Term integer_to_real(State *state, const Operation *operation, const Value *a, Type type) {
    if (a->type.bits > LINEAR_BITS)
        return float_fresh(&state->numbers, real_from_range(type.bits, RANGE_ALL), NO_ORIGIN);
    return float_of_integer(&state->numbers, type.bits, value_exact(state, a, operation->is_signed));
}

static Term count_bits(State *state, const Value *a) {
    Bounds count = bounds_of((Range){0, a->type.bits}, NO_ORIGIN);
    return term_fresh(&state->numbers, &count);
}

static Term compute_number(State *state, const Operation *operation, const Value *a, const Value *b,
                           Type type) {
    Numbers *numbers = &state->numbers;
    switch ((AssignKind)operation->variant) {
    case ASSIGN_ARITHMETIC:
        return machine_apply(numbers, operation->arithmetic, a->term, b->term, type,
                             operation->no_signed_wrap);
    case ASSIGN_OVERFLOWS:
        return machine_overflows(numbers, operation->arithmetic, a->term, b->term, a->type.bits,
                                 operation->is_signed);
    case ASSIGN_ABSOLUTE:
        return machine_absolute(numbers, a->term, type);
    case ASSIGN_COUNT_BITS:
        return count_bits(state, a);
    case ASSIGN_COMPARE:
        return a->type.kind == TYPE_POINTER
                   ? pointer_compare(state, operation->comparison, a, b)
                   : machine_compare(numbers, operation->comparison, a->term, b->term, a->type.bits);
    case ASSIGN_RESIZE:
        return machine_resize(numbers, a->term, a->type.bits, type, operation->is_signed);
    case ASSIGN_REAL_BINARY:
        return float_binary(numbers, operation->real_binary, type.bits, a->term, b->term);
    case ASSIGN_REAL_UNARY:
        return operation->real_unary == REAL_RESIZE
                   ? float_resize(numbers, a->term, a->type.bits, type.bits)
                   : float_unary(numbers, operation->real_unary, type.bits, a->term);
    case ASSIGN_REAL_COMPARE:
        return float_compare(numbers, operation->outcomes, a->type.bits, a->term, b->term);
    case ASSIGN_INTEGER_TO_REAL:
        return integer_to_real(state, operation, a, type);
    case ASSIGN_REAL_TO_INTEGER:
        return float_to_integer(numbers, a->term, type, operation->is_signed);
    case ASSIGN_COPY:
    case ASSIGN_SELECT:
    case ASSIGN_OFFSET:
    case ASSIGN_FIELD:
    case ASSIGN_DISTANCE:
    case ASSIGN_POINTER_TO_INTEGER:
    case ASSIGN_INTEGER_TO_POINTER:
        break;
    }
    return value_arbitrary(state, type, NO_ORIGIN).term;
}

Value assignment_evaluate(const Frame *frame, State *state, const Operation *operation) {
    Type type = frame->function->variables[operation->result].type;
    Value a = frame_read(frame, state, operation->a);
    if (operation->variant == ASSIGN_SELECT)
        return select_value(frame, state, operation, &a);
    Value b = frame_read(frame, state, operation->b);
    bool takes_any_index = operation->variant == ASSIGN_OFFSET;
    if (type.kind == TYPE_OPAQUE || a.type.kind == TYPE_OPAQUE ||
        (operation->b && b.type.kind == TYPE_OPAQUE && !takes_any_index)) {
        memory_expose(state, &a);
        memory_expose(state, &b);
        return value_arbitrary(state, type, NO_ORIGIN);
    }
    switch ((AssignKind)operation->variant) {
    case ASSIGN_COPY:
        return a;
    case ASSIGN_OFFSET:
        return offset_pointer(state, operation, a, &b);
    case ASSIGN_FIELD:
        return enter_field(state, operation, a);
    case ASSIGN_DISTANCE:
        return pointer_distance(state, &a, &b, type);
    case ASSIGN_POINTER_TO_INTEGER:
        return pointer_to_integer(state, &a, type);
    case ASSIGN_INTEGER_TO_POINTER:
        return integer_to_pointer(state, &a);
    case ASSIGN_ARITHMETIC:
    case ASSIGN_OVERFLOWS:
    case ASSIGN_ABSOLUTE:
    case ASSIGN_COUNT_BITS:
    case ASSIGN_COMPARE:
    case ASSIGN_RESIZE:
    case ASSIGN_SELECT:
    case ASSIGN_REAL_BINARY:
    case ASSIGN_REAL_UNARY:
    case ASSIGN_REAL_COMPARE:
    case ASSIGN_INTEGER_TO_REAL:
    case ASSIGN_REAL_TO_INTEGER:
        break;
    }
    return value_of_term(compute_number(state, operation, &a, &b, type), type);
}
