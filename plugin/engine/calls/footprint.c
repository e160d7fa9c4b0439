#include "plugin/engine/calls/footprint.h"

#include "plugin/engine/core/effects.h"
#include "plugin/state/memory/remembered.h"

#include <stdlib.h>

typedef struct {
    State *state;
    Arena *arena;
    const Mentions *mentions; // NULL if globals are all roots
    GlobalSet named;
    uint32_t walk;
    Bindings found; // with the state's own blocks
    size_t followed;
} Reach;

static void reach_object(Reach *reach, ObjectId object);

static bool reach_if_named(void *context, uint32_t object, const void *block) {
    (void)block;
    Reach *reach = context;
    if (reach->mentions ? mentions_contain(reach->mentions, reach->named, object)
                        : object_at(reach->state->world, object)->region == REGION_GLOBAL)
        reach_object(reach, object);
    return true;
}

static void reach_object(Reach *reach, ObjectId object) {
    ObjectInfo *info = object_at(reach->state->world, object);
    if (info->mark == reach->walk)
        return;
    info->mark = reach->walk;
    const Block *block = map_get(reach->state->blocks, object);
    if (block) {
        VECTOR_PUSH(reach->arena, reach->found, (Binding){object, block->is_written, block});
    } else if (info->region <= REGION_CONSTANT && info->declared && reach->mentions &&
               reach->mentions->of_object[object]) {
        reach->named = reach->mentions->of_object[object];
        map_each(reach->state->blocks, reach_if_named, reach);
    }
}

static void reach_targets(Reach *reach, const Targets *targets) {
    for (uint32_t i = 0; targets && i < targets->count; i++)
        reach_object(reach, targets->items[i]);
}

static int compare_bindings(const void *a, const void *b) {
    ObjectId x = ((const Binding *)a)->object, y = ((const Binding *)b)->object;
    return (x > y) - (x < y);
}

static void follow_pointers(Reach *reach) {
    for (; reach->followed < reach->found.count; reach->followed++) {
        const Contents *contents = reach->found.items[reach->followed].block->contents;
        for (uint32_t i = 0; contents && contents->has_pointers && i < contents->count; i++)
            if (contents->runs[i].kind == RUN_CELLS)
                reach_targets(reach, contents->runs[i].stored->value.targets);
    }
    if (reach->found.count > 1)
        qsort(reach->found.items, reach->found.count, sizeof(Binding), compare_bindings);
    state_charge(reach->state, reach->found.count);
}

// A global that a load only named is still as its invariant says.
static bool adds_nothing(const State *state, ObjectId object, const Block *block) {
    const Block *invariant = object_at(state->world, object)->invariant;
    return invariant && invariant->is_exposed && block->is_exposed && !block->contents &&
           !block->terminator.offset;
}

Footprint footprint_of_call(Analyzer *analyzer, State *state, const Function *callee,
                            const Value *arguments) {
    Reach reach = {state, analyzer->frames, &analyzer->mentions, .walk = ++state->world->symbols.walk};
    reach_object(&reach, callee->object);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        reach_targets(&reach, arguments[i].targets);
    follow_pointers(&reach);
    Footprint footprint = {.inputs = {reach.found.items, 0, reach.found.count}};
    for (size_t i = 0; i < reach.found.count; i++) {
        Binding binding = reach.found.items[i];
        const Stored *size = binding.block->size;
        binding.block = block_intern(state, binding.block);
        footprint.has_symbolic_size |= size && size->is_linked && !stored_is_constant(binding.block->size);
        if (!adds_nothing(state, binding.object, binding.block))
            footprint.inputs.items[footprint.inputs.count++] = binding;
    }
    return footprint;
}

static const Binding *find_binding(const Bindings *bindings, ObjectId object) {
    Binding key = {.object = object};
    return bindings->count ? bsearch(&key, bindings->items, bindings->count, sizeof key, compare_bindings)
                           : NULL;
}

Bindings footprint_outputs(State *state, const Context *context, const Value *result) {
    Reach reach = {state, state_arena(state), .walk = ++state->world->symbols.walk};
    Bindings outputs = {0};
    map_each(state->blocks, reach_if_named, &reach);
    reach_targets(&reach, result->targets);
    for (size_t i = 0; i < context->inputs.count; i++) {
        ObjectId object = context->inputs.items[i].object;
        reach_object(&reach, object);
        if (!map_get(state->blocks, object))
            VECTOR_PUSH(state_arena(state), outputs, (Binding){object, true, NULL});
    }
    follow_pointers(&reach);
    for (size_t i = 0; i < reach.found.count; i++) {
        Binding binding = reach.found.items[i];
        const Binding *input = find_binding(&context->inputs, binding.object);
        if (input && !binding.is_written && binding.block->is_exposed == input->block->is_exposed)
            continue;
        binding.block = block_intern(state, binding.block);
        VECTOR_PUSH(state_arena(state), outputs, binding);
    }
    return outputs;
}

static void apply_output(State *state, const Context *context, const Binding *output) {
    const Block *own = map_get(state->blocks, output->object);
    bool is_input = find_binding(&context->inputs, output->object) != NULL;
    if (is_input && !output->is_written) {
        Block exposed = *own;
        exposed.is_exposed = true;
        block_set(state, output->object, &exposed);
        return;
    }
    Value pointer = pointer_to(state->world, output->object, 0);
    remembered_overwrite(state, &pointer, LARGEST_OFFSET);
    state_note_write(state);
    if (!output->block) {
        block_set(state, output->object, NULL);
        return;
    }
    Block block = *output->block;
    block.is_written = true;
    if (is_input && !block.is_multiple) {
        // Unless the callee freed the object and made another.
        bool is_same_object = object_at(state->world, output->object)->region != REGION_HEAP ||
                              !(context->effects & EFFECT_FREES);
        block.size = is_same_object ? own->size : block.size;
        block.birth = is_same_object ? own->birth : 0;
    } else if (own && !is_input && object_at(state->world, output->object)->region != REGION_GLOBAL) {
        Sides sides = sides_of_one(state);
        block.is_multiple = true;
        block = *block_merge(&sides, output->object, own, &block);
    }
    block_set(state, output->object, &block);
}

void footprint_apply(Analyzer *analyzer, State *state, const Context *context) {
    // The effects concern the objects outside the footprint; for those inside, the context knows better.
    const Map *before = state->blocks;
    effects_apply(analyzer, state, context->effects);
    for (size_t i = 0; state->blocks != before && i < context->inputs.count; i++) {
        ObjectId object = context->inputs.items[i].object;
        state->blocks = map_set(state_arena(state), state->blocks, object, map_get(before, object));
    }
    state->numbers.is_reachable = context->returns;
    for (size_t i = 0; i < context->outputs.count; i++)
        apply_output(state, context, &context->outputs.items[i]);
}
