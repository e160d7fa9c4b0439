#include "plugin/engine/flow/flat.h"

#include "plugin/engine/core/effects.h"
#include "plugin/engine/flow/locations.h"
#include "plugin/state/memory/memory.h"

static State blank_state(const Frame *frame) {
    State state = state_empty(&frame->analyzer->world);
    state_note_write(&state);
    return state;
}

static Value any_value(const Frame *frame, State *state, VariableId id) {
    return value_arbitrary(state, frame->function->variables[id].type, NO_ORIGIN);
}

static void forget_phis(const Frame *frame, LocationId id, Path *path) {
    const Location *location = &frame->function->locations[id];
    for (uint32_t i = 0; i < location->phi_count; i++)
        path->values[i] = any_value(frame, &path->state, location->phis[i]);
    path->state.guard = NO_ORIGIN;
}

void flat_cover_all_paths(const Frame *frame, LocationId id, Path *path) {
    path->state = blank_state(frame);
    forget_phis(frame, id, path);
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
    state->available = NULL;
    state_note_write(state);
}

// A loop with a side entry may be reached even if its head is not, and before its registers are written.
static void run_location(const Frame *frame, LocationId id, bool is_irreducible) {
    ArenaMark mark = arena_mark(frame->analyzer->frames);
    Path path = path_begin(frame, id);
    location_arrive(frame, id, &path);
    if (frame->function->locations[id].loop_end && is_irreducible)
        flat_cover_all_paths(frame, id, &path);
    else if (frame->function->locations[id].loop_end && state_is_reachable(&path.state))
        forget_phis(frame, id, &path);
    location_leave(frame, id, &path);
    arena_release(frame->analyzer->frames, mark);
}

static void enter(const Frame *frame, bool is_irreducible) {
    const Function *function = frame->function;
    State state = blank_state(frame);
    for (VariableId id = 1; is_irreducible && id < function->variable_count; id++)
        frame->registers[id] = any_value(frame, &state, id);
    for (VariableId id = 1; id <= function->parameter_count; id++) {
        Value argument = any_value(frame, &state, id);
        frame_write(frame, &state, id, &argument);
    }
    location_leave(frame, 0, &(Path){.state = state});
}

Value flat_run(const Frame *frame, State *state) {
    const Function *function = frame->function;
    bool is_irreducible = function_info(frame->analyzer, function)->survey.is_irreducible;
    effects_forget_everything(frame->analyzer, state);
    effects_apply(frame->analyzer, state, EFFECT_ALL);
    enter(frame, is_irreducible);
    LocationId end = function->exit == NO_LOCATION ? function->location_count : function->exit;
    for (LocationId id = 1; id < end; id++)
        run_location(frame, id, is_irreducible);
    state->numbers.is_reachable = false;
    if (function->exit != NO_LOCATION) {
        Path path = path_begin(frame, function->exit);
        location_arrive(frame, function->exit, &path);
        state->numbers.is_reachable = state_is_reachable(&path.state);
    }
    state->is_certain = false;
    return value_arbitrary(state, function->result_type, NO_ORIGIN);
}
