#include "plugin/engine/flow/flat.h"

#include "plugin/engine/core/effects.h"
#include "plugin/state/memory/memory.h"

State flat_blank_state(const Frame *frame) {
    State state = state_empty(&frame->analyzer->world);
    state_note_write(&state);
    return state;
}

Value flat_any_value(const Frame *frame, State *state, VariableId id) {
    return value_arbitrary(state, frame->function->variables[id].type, NO_ORIGIN);
}

void flat_forget_phis(const Frame *frame, LocationId id, Path *path) {
    const Location *location = &frame->function->locations[id];
    for (uint32_t i = 0; i < location->phi_count; i++)
        path->values[i] = flat_any_value(frame, &path->state, location->phis[i]);
    path->state.guard = NO_ORIGIN;
}

void flat_cover_all_paths(const Frame *frame, LocationId id, Path *path) {
    path->state = flat_blank_state(frame);
    flat_forget_phis(frame, id, path);
}

static bool needs_block(const World *world, const Value *pointer) {
    for (uint32_t i = targets_have_unknown(pointer->targets); i < pointer->targets->count; i++)
        if (object_at(world, pointer->targets->items[i])->region >= REGION_STACK)
            return true;
    return false;
}

static void release_pointer(State *state, Value *pointer) {
    memory_expose(state, pointer);
    if (!needs_block(state->world, pointer))
        return;
    bool may_be_null = term_bounds(&state->numbers, pointer_presence(pointer)).range.low != 1;
    *pointer = pointer_fresh(state, targets_of(state->world, UNKNOWN_OBJECT), may_be_null, NO_ORIGIN);
}

static bool expose_block(void *context, uint32_t object, const void *block) {
    (void)block;
    State *state = context;
    Value pointer = pointer_to(state->world, object, 0);
    memory_expose(state, &pointer);
    return true;
}

void flat_drop_memory(const Frame *frame, State *state, VariableId result) {
    if (!state_is_reachable(state))
        return;
    if (result && frame->registers[result].type.kind == TYPE_POINTER)
        release_pointer(state, &frame->registers[result]);
    // For the library's globals, which come about only when they are used.
    map_each(state->blocks, expose_block, state);
    effects_publish(frame->analyzer, state, frame->analyzer->mentions.all, false);
    state->blocks = state->extents = NULL;
    state->remembered = (Remembered){0};
    state_note_write(state);
}
