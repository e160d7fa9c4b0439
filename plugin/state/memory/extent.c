#include "plugin/state/memory/extent.h"

static const Extent *extent_of(const State *state, const Value *pointer) {
    return pointer->base ? map_get(state->extents, pointer->base) : NULL;
}

const ByteRange *extent_declared(const State *state, const Value *pointer) {
    const Extent *extent = extent_of(state, pointer);
    return extent && extent->ranges[STRETCH_DECLARED].is_known ? &extent->ranges[STRETCH_DECLARED] : NULL;
}

bool extent_covers(const State *state, const Value *pointer, Term length) {
    const Extent *extent = extent_of(state, pointer);
    bool covers_begin = false, covers_end = false;
    for (int i = 0; extent && i < STRETCH_COUNT; i++) {
        const ByteRange *range = &extent->ranges[i];
        if (!range->is_known)
            continue;
        Term excess[] = {pointer->term, length, term_negate(range->end)};
        covers_begin = covers_begin || terms_are_ordered(&state->numbers, range->begin, pointer->term);
        covers_end = covers_end || sum_bounds(&state->numbers, excess, 3).range.high <= 0;
    }
    return covers_begin && covers_end;
}

static void set_range(State *state, const Value *pointer, StretchKind kind, Term length) {
    if (!pointer->base)
        return;
    const Extent *before = extent_of(state, pointer);
    Extent *extent = arena_allocate(state_arena(state), sizeof *extent);
    *extent = before ? *before : (Extent){0};
    ByteRange *range = &extent->ranges[kind];
    ByteRange added = {pointer->term, term_add(&state->numbers, pointer->term, length), true};
    if (kind == STRETCH_FIXED && range->is_known) {
        added.begin.offset = integer_min(added.begin.offset, range->begin.offset);
        added.end.offset = integer_max(added.end.offset, range->end.offset);
    }
    *range = added;
    if (kind == STRETCH_DECLARED && added.end.symbol)
        symbol_at(&state->world->symbols, added.end.symbol)->is_pinned = true;
    state->extents = map_set(state_arena(state), state->extents, pointer->base, extent);
}

void extent_declare(State *state, const Value *pointer, Term length) {
    set_range(state, pointer, STRETCH_DECLARED, length);
}

void extent_learn(State *state, const Value *pointer, Term length) {
    // An access of no bytes shows nothing about where the pointer is.
    if (term_bounds(&state->numbers, length).range.low <= 0)
        return;
    bool is_fixed = term_is_constant(pointer->term) && term_is_constant(length);
    set_range(state, pointer, is_fixed ? STRETCH_FIXED : STRETCH_RECENT, length);
}

void extent_pass_on(State *const states[SIDE_COUNT], const Value *const pointers[SIDE_COUNT],
                    const Value *merged) {
    int side = pointers[LEFT]->targets->count ? LEFT : RIGHT;
    const Extent *extent = extent_of(states[side], pointers[side]);
    if (!extent || pointers[!side]->targets->count || !term_equal(merged->term, pointers[side]->term))
        return;
    for (int i = LEFT; i < SIDE_COUNT; i++)
        states[i]->extents = map_set(state_arena(states[i]), states[i]->extents, merged->base, extent);
}

typedef struct {
    State *left;
    const Map *result;
} ExtentJoin;

static bool join_stretch(ByteRange *a, const ByteRange *b, StretchKind kind) {
    if (!a->is_known || (b->is_known && term_equal(a->begin, b->begin) && term_equal(a->end, b->end)))
        return false;
    a->is_known = b->is_known && kind == STRETCH_FIXED;
    if (a->is_known) {
        a->begin.offset = integer_max(a->begin.offset, b->begin.offset);
        a->end.offset = integer_min(a->end.offset, b->end.offset);
        a->is_known = a->begin.offset < a->end.offset;
    }
    return true;
}

static bool join_extent(void *context, uint32_t base, const void *left, const void *right) {
    ExtentJoin *join = context;
    Arena *arena = state_arena(join->left);
    const Extent *result = left;
    if (left && right) {
        Extent both = *result;
        bool has_changed = false;
        for (int i = 0; i < STRETCH_COUNT; i++)
            has_changed |= join_stretch(&both.ranges[i], &((const Extent *)right)->ranges[i], (StretchKind)i);
        if (has_changed)
            result = arena_copy(arena, &both, sizeof both);
    } else {
        result = NULL;
    }
    if (left)
        join->result = map_set(arena, join->result, base, result);
    return true;
}

const Map *extents_join(State *left, const State *right) {
    ExtentJoin join = {left, left->extents};
    map_each_difference(left->extents, right->extents, join_extent, &join);
    return join.result;
}
