#include "plugin/state/memory/linker.h"

static bool may_leave_declaration(const State *state, const Value *pointer, const Object *object,
                                  Integer length) {
    return object->size == UNKNOWN_SIZE || length > object->size ||
           !range_includes((Range){0, object->size - length},
                           term_bounds(&state->numbers, pointer->term).range);
}

Value pointer_as_accessed(State *state, const Value *pointer, Integer length) {
    Value accessed = *pointer;
    for (uint32_t i = 0; i < pointer->targets->count; i++) {
        const Object *object = object_at(state->world, pointer->targets->items[i])->declared;
        if (may_be_linker_symbol(object) && !object->is_constant &&
            may_leave_declaration(state, pointer, object, length))
            accessed.targets =
                targets_union(state->world, pointer->targets, targets_of(state->world, UNKNOWN_OBJECT));
    }
    return accessed;
}
