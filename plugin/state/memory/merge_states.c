#include "plugin/state/memory/merge_states.h"

#include "plugin/state/memory/block.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/known_room.h"
#include "plugin/state/memory/observer.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/memory/views.h"
#include "plugin/support/bit_set.h"

#include <string.h>

typedef struct {
    Sides sides;
    const Map *result;
} BlockMerge;

// If an object exists on one path only, no pointer of the other path reaches it, so its block is kept as is.
static const Block *adopt_block(BlockMerge *merging, const Block *left, const Block *right) {
    if (left)
        return left;
    return merging->sides.merge->loop ? block_unlink(merging->sides.states[RIGHT], right) : right;
}

static bool merge_block(void *context, uint32_t object, const void *left, const void *right) {
    BlockMerge *merging = context;
    State **states = merging->sides.states;
    const Block *before = left;
    states[LEFT]->world->visits++;
    if (object_at(states[LEFT]->world, object)->region == REGION_GLOBAL) {
        before = block_of(states[LEFT], object);
        right = block_of(states[RIGHT], object);
    }
    const Block *both = before && right ? block_merge(&merging->sides, object, before, right)
                                        : adopt_block(merging, left, right);
    // A global stays in the state even if its invariant covers it: that tells the callers of a write.
    if (!left)
        sides_note_growth(&merging->sides);
    if (both != left)
        merging->result = map_set(state_arena(states[LEFT]), merging->result, object, both);
    return true;
}

static bool merge_carried(void *context, uint32_t variable, const void *left, const void *right) {
    const Sides *sides = context;
    State *state = sides->states[LEFT];
    const Carried *a = left, *b = right;
    Carried *both = NULL;
    // Where one path lacks it, the variable's definition does not dominate the merge.
    if (a && b) {
        both = arena_copy(state_arena(state), a, sizeof *a);
        both->value = value_merge(sides->merge, state->world, &a->value, &b->value);
    }
    state->carried = map_set(state_arena(state), state->carried, variable, both);
    return true;
}

// Memory is searched only once a symbol turns out to be in no live register.
typedef struct {
    const PathMerge *how;
    const State *state;
    uint32_t walk; // 0 until then
} Liveness;

static void see_term(const Liveness *liveness, Term term) {
    if (term_is_constant(term))
        return;
    const Symbols *symbols = &liveness->state->world->symbols;
    Symbol *symbol = symbol_at(symbols, term.symbol);
    symbol->seen_in_memory = liveness->walk;
    const Linear *sum = symbol->kind == SYMBOL_SUM ? symbol->definition : NULL;
    for (uint32_t i = 0; sum && i < sum->count; i++)
        symbol_at(symbols, sum->dimensions[i])->seen_in_memory = liveness->walk;
}

static void see_value(const Liveness *liveness, const Value *value) {
    see_term(liveness, value->term);
    if (value->room) {
        see_term(liveness, value->room->begin);
        see_term(liveness, value->room->end);
    }
}

static void see_stored(const Liveness *liveness, const Stored *stored) {
    if (stored && stored->is_linked)
        see_value(liveness, &stored->value);
}

static void see_views(const Liveness *liveness) {
    for (uint32_t i = 0; i < views_count(liveness->state); i++) {
        const View *view = liveness->state->views->items[i];
        for (uint32_t j = 0; j < view->count; j++)
            if (view->known >> j & 1)
                see_value(liveness, &view->values[j]);
    }
}

static bool see_block(void *context, uint32_t object, const void *value) {
    (void)object;
    const Block *block = value;
    see_stored(context, block->size);
    see_stored(context, block->terminator.offset);
    for (uint32_t i = 0; block->contents && block->contents->has_links && i < block->contents->count; i++)
        if (block->contents->runs[i].kind == RUN_CELLS)
            see_stored(context, block->contents->runs[i].stored);
    return true;
}

static bool see_carried(void *context, uint32_t variable, const void *value) {
    (void)variable;
    see_term(context, ((const Carried *)value)->value.term);
    return true;
}

static bool is_live(void *context, Dimension id) {
    Liveness *liveness = context;
    Symbols *symbols = &liveness->state->world->symbols;
    if (symbol_at(symbols, id)->is_pinned || liveness->how->is_live(liveness->how->liveness, id))
        return true;
    if (!liveness->walk) {
        liveness->walk = ++symbols->walk;
        liveness->state->world->visits += map_count(liveness->state->blocks);
        map_each(liveness->state->blocks, see_block, liveness);
        map_each(liveness->state->carried, see_carried, liveness);
        see_views(liveness);
        for (PlaceFactKind kind = 0; kind < PLACE_FACT_KINDS; kind++)
            for (const PlaceFact *entry = liveness->state->remembered.lists[kind]; entry; entry = entry->next)
                see_stored(liveness, entry->stored);
    }
    return symbol_at(symbols, id)->seen_in_memory == liveness->walk;
}

typedef struct {
    State sides[SIDE_COUNT], merged;
} MergedMemory;

static bool restore_block(void *context, uint32_t object, const void *own, const void *merged) {
    State *state = context;
    // The object may have been exposed since, which left no trace if the other side had done so already.
    bool hides_exposure =
        merged && ((const Block *)merged)->is_exposed &&
        (own ? !((const Block *)own)->is_exposed : object_at(state->world, object)->region == REGION_GLOBAL);
    if (map_get(state->blocks, object) == merged && !hides_exposure)
        state->blocks = map_set(state_arena(state), state->blocks, object, own);
    return true;
}

void merge_restore_memory(State *state) {
    Symbols *symbols = &state->world->symbols;
    while (symbols->recovered_count > 0) {
        Recovered recovered = symbols->recovered[--symbols->recovered_count];
        const MergedMemory *memory = recovered.junction->memory;
        if (!memory || memory->merged.version != state->version)
            continue;
        const State *side = &memory->sides[recovered.side];
        map_each_difference(side->blocks, memory->merged.blocks, restore_block, state);
        if (memcmp(&state->remembered, &memory->merged.remembered, sizeof(Remembered)) == 0)
            state->remembered = side->remembered;
        if (state->extents == memory->merged.extents)
            state->extents = side->extents;
        if (state->views == memory->merged.views)
            state->views = side->views;
        if (state->history == memory->merged.history)
            state->history = side->history;
        state->version = side->version;
    }
}

static void merge_guards(State *left, const State *right) {
    left->guard = origin_either(left->guard, right->guard);
    left->is_certain |= right->is_certain;
}

void merge_paths(PathMerge *how, Path *left, Path *right) {
    how->has_grown = how->may_narrow = false;
    if (!state_is_reachable(&right->state))
        return;
    if (!state_is_reachable(&left->state)) {
        left->state = right->state;
        left->site = right->site;
        if (how->value_count)
            memcpy(left->values, right->values, how->value_count * sizeof(Value));
        how->has_grown = true;
        return;
    }
    State *state = &left->state;
    if (state->views != right->state.views)
        state->world->observer->before_merge(state, &right->state, how->loop != NULL);
    Merge merge = merge_begin(&state->numbers, &right->state.numbers);
    merge.sites[LEFT] = left->site;
    merge.sites[RIGHT] = right->site;
    merge.loop = how->loop;
    merge.widens = how->widens;
    Liveness liveness = {how, state, 0};
    merge.is_live = how->is_live ? is_live : NULL;
    merge.liveness = &liveness;
    for (size_t i = 0; i < how->value_count; i++) {
        Value merged = values_merge_with_rooms(&merge, (State *[]){state, &right->state}, &left->values[i],
                                               &right->values[i]);
        if (merged.type.kind == TYPE_POINTER && !how->loop)
            extent_pass_on((State *[]){state, &right->state},
                           (const Value *[]){&left->values[i], &right->values[i]}, &merged);
        left->values[i] = merged;
    }
    State before = *state;
    BlockMerge merging = {{.states = {state, &right->state}, .merge = &merge}, state->blocks};
    state->views = views_merge(&merging.sides);
    state->history = bit_set_union(state_arena(state), state->history, right->state.history);
    merge.has_grown |= state->history != before.history;
    map_each_difference(state->blocks, right->state.blocks, merge_block, &merging);
    state->remembered = remembered_merge(&merging.sides);
    map_each_difference(state->carried, right->state.carried, merge_carried, &merging.sides);
    // A path from a loop's head back to it has all extents of the head.
    if (!how->loop)
        state->extents = extents_join(state, &right->state);
    state->blocks = merging.result;
    state->numbers = merge_finish(&merge);
    merge_guards(state, &right->state);
    if (state->version != right->state.version)
        state_note_write(state);
    if (merge.junction)
        merge.junction->memory = arena_copy(
            state_arena(state), &(MergedMemory){{before, right->state}, *state}, sizeof(MergedMemory));
    state_charge(state, 2 + merge.choice_count);
    how->has_grown = merge.has_grown;
    how->may_narrow = merge.may_narrow;
}
