#include "plugin/state/memory/identity.h"

#include "plugin/state/memory/block.h"
#include "plugin/state/numbers/machine.h"

static bool is_plain_null(const Value *pointer) {
    return pointer->targets->count == 0 && term_equal(pointer->term, term_constant(0));
}

// Bases that are not the same symbol are still one address if each can only be the same single object.
bool pointers_are_in_one_object(State *state, const Value *a, const Value *b) {
    if (pointers_share_base(a, b))
        return true;
    const Block *block = a->targets == b->targets ? block_if_single(state, a) : NULL;
    return block && term_bounds(&state->numbers, pointer_presence(a)).range.low == 1 &&
           term_bounds(&state->numbers, pointer_presence(b)).range.low == 1;
}

// One past the end of an object may be the start of another. The linker merges constants, and may give a
// variable that is only declared the address of any other.
static bool points_inside_variable(State *state, const Value *pointer) {
    const Block *block = block_if_single(state, pointer);
    if (!block || !block->size || pointer->base)
        return false;
    const ObjectInfo *object = object_at(state->world, pointer->targets->items[0]);
    if (object->declared && object->declared->is_undefined)
        return false;
    Region region = object->region;
    Range offset = term_bounds(&state->numbers, pointer->term).range;
    return (region == REGION_STACK || (region == REGION_GLOBAL && !block->is_exposed)) && offset.low >= 0 &&
           offset.high < block->size->bounds.range.low;
}

static Comparison signed_comparison(Comparison comparison) {
    if (!comparison_is_unsigned(comparison))
        return comparison;
    return comparison == COMPARE_ULT ? COMPARE_SLT : COMPARE_SLE;
}

Term pointer_compare(State *state, Comparison comparison, const Value *a, const Value *b) {
    Numbers *numbers = &state->numbers;
    if (pointers_are_in_one_object(state, a, b))
        return machine_compare(numbers, signed_comparison(comparison), a->term, b->term,
                               state->world->program->pointer_bits);
    const Value *other = is_plain_null(a) ? b : a;
    if (comparison_is_equality(comparison) && (is_plain_null(a) || is_plain_null(b)) && other->targets->count)
        return machine_compare(numbers, comparison, pointer_presence(other), term_constant(0), 1);
    if (comparison_is_equality(comparison) && a->targets != b->targets && points_inside_variable(state, a) &&
        points_inside_variable(state, b))
        return term_constant(comparison == COMPARE_NE);
    return machine_arbitrary(numbers, (Type){TYPE_INTEGER, 1, false}, NO_ORIGIN);
}
