// How objects come about, become known to others, and end.
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"

Value memory_allocate(State *state, ObjectId object, Term size, bool is_zeroed) {
    Block fresh = {.size = stored_from_size(state, size), .is_written = true};
    if (is_zeroed)
        fresh.contents = contents_of_run(state, (Run){.end = block_limit(&fresh), .kind = RUN_FILL});
    const Block *older = map_get(state->blocks, object);
    state_note_write(state);
    Value pointer = pointer_to(state->world, object, 0);
    if (!older) {
        block_set(state, object, &fresh);
        remembered_overwrite(state, &pointer, LARGEST_OFFSET);
        return pointer;
    }
    Sides sides = sides_of_one(state);
    fresh.is_multiple = true;
    block_set(state, object, block_merge(&sides, object, older, block_unlink(state, &fresh)));
    pointer = pointer_fresh(state, pointer.targets, false, NO_ORIGIN);
    extent_declare(state, &pointer, size);
    return pointer;
}

Value memory_allocate_input_string(State *state, ObjectId object) {
    Origin input = origin_here(&state->world->symbols, EVIDENCE_INPUT);
    Integer longest = range_of_type(state->world->program->pointer_bits, true).high;
    Bounds sizes = bounds_of((Range){1, longest}, input),
           characters = bounds_of(range_of_type(8, true), input);
    Run bytes = {.end = LARGEST_OFFSET,
                 .stored = stored_integer(state_arena(state), (Type){TYPE_INTEGER, 8, true}, &characters),
                 .kind = RUN_CELLS,
                 .unit = 1};
    const Block *older = map_get(state->blocks, object);
    state_note_write(state);
    Block block = {.size = stored_integer(state_arena(state), (Type){TYPE_INTEGER, 64, false}, &sizes),
                   .contents = contents_of_run(state, bytes),
                   .is_exposed = true,
                   .is_multiple = true,
                   .is_written = true,
                   .ends_in_zero = !older || older->ends_in_zero};
    block_set(state, object, &block);
    return pointer_fresh(state, targets_of(state->world, object), false, NO_ORIGIN);
}

void memory_free(State *state, const Value *pointer) {
    const Block *block = block_if_single(state, pointer);
    if (!block || object_at(state->world, pointer->targets->items[0])->region != REGION_HEAP)
        return;
    // A pointer that may be null frees nothing, unless it is null only where the allocation failed.
    bool is_present = term_bounds(&state->numbers, pointer_presence(pointer)).range.low == 1;
    if (!is_present && block->birth != pointer->base)
        return;
    remembered_overwrite(state, pointer, LARGEST_OFFSET);
    block_set(state, pointer->targets->items[0], NULL);
    state->world->trace->effects |= EFFECT_FREES;
}

void memory_expose(State *state, const Value *value) {
    if (value->type.kind != TYPE_POINTER)
        return;
    for (uint32_t i = targets_have_unknown(value->targets); i < value->targets->count; i++) {
        ObjectId object = value->targets->items[i];
        ObjectInfo *info = object_at(state->world, object);
        if (info->region == REGION_FUNCTION && !info->is_exposed) {
            info->is_exposed = true;
            state->world->exposed_functions++;
        }
        const Block *block = info->region == REGION_CONSTANT ? NULL : block_of(state, object);
        if (block && !block->is_exposed) {
            Block exposed = *block;
            exposed.is_exposed = true;
            block_set(state, object, &exposed);
        }
    }
}
