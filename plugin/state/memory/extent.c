#include "plugin/state/memory/extent.h"

static const Extent *extent_of(const State *state, const Value *pointer) {
    return pointer->base ? map_get(state->extents, pointer->base) : NULL;
}

const ByteRange *extent_declared(const State *state, const Value *pointer) {
    const Extent *extent = extent_of(state, pointer);
    return extent && extent->ranges[BYTES_DECLARED].is_known ? &extent->ranges[BYTES_DECLARED] : NULL;
}

bool extent_covers(const State *state, const Value *pointer, Term length) {
    const Extent *extent = extent_of(state, pointer);
    bool covers_begin = false, covers_end = false;
    for (int i = 0; extent && i < BYTES_COUNT; i++) {
        const ByteRange *range = &extent->ranges[i];
        if (!range->is_known)
            continue;
        Term excess[] = {pointer->term, length, term_negate(range->end)};
        covers_begin = covers_begin || terms_are_ordered(&state->numbers, range->begin, pointer->term);
        covers_end = covers_end || sum_bounds(&state->numbers, excess, 3).range.high <= 0;
    }
    return covers_begin && covers_end;
}

// The hull of two declarations, at each end where their order is known. At any other end, the later one.
static void add_declaration(const Numbers *numbers, Extent *extent, ByteRange added) {
    ByteRange *declared = &extent->ranges[BYTES_DECLARED];
    if (declared->is_known) {
        if (!terms_are_ordered(numbers, added.begin, declared->begin) &&
            terms_are_ordered(numbers, declared->begin, added.begin))
            added.begin = declared->begin;
        if (!terms_are_ordered(numbers, declared->end, added.end) &&
            terms_are_ordered(numbers, added.end, declared->end))
            added.end = declared->end;
        if (!terms_are_ordered(numbers, added.begin, declared->begin) ||
            !terms_are_ordered(numbers, declared->end, added.end))
            extent->ranges[BYTES_DECLARED_EARLIER] = *declared;
    }
    *declared = added;
    if (added.end.symbol)
        symbol_at(numbers->symbols, added.end.symbol)->is_pinned = true;
}

static void add_range(State *state, const Value *pointer, ByteRangeKind kind, Term length) {
    if (!pointer->base)
        return;
    const Extent *before = extent_of(state, pointer);
    Extent *extent = arena_allocate(state_arena(state), sizeof *extent);
    *extent = before ? *before : (Extent){0};
    ByteRange *range = &extent->ranges[kind];
    ByteRange added = {pointer->term, term_add(&state->numbers, pointer->term, length), true};
    if (kind == BYTES_FIXED && range->is_known) {
        added.begin.offset = integer_min(added.begin.offset, range->begin.offset);
        added.end.offset = integer_max(added.end.offset, range->end.offset);
    }
    if (kind == BYTES_DECLARED)
        add_declaration(&state->numbers, extent, added);
    else
        *range = added;
    state->extents = map_set(state_arena(state), state->extents, pointer->base, extent);
}

void extent_declare(State *state, const Value *pointer, Term length) {
    add_range(state, pointer, BYTES_DECLARED, length);
}

void extent_learn(State *state, const Value *pointer, Term length) {
    // An access of no bytes shows nothing about where the pointer is.
    if (term_bounds(&state->numbers, length).range.low <= 0)
        return;
    bool is_fixed = term_is_constant(pointer->term) && term_is_constant(length);
    add_range(state, pointer, is_fixed ? BYTES_FIXED : BYTES_RECENT, length);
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

static bool join_range(ByteRange *a, const ByteRange *b, ByteRangeKind kind) {
    if (!a->is_known || (b->is_known && term_equal(a->begin, b->begin) && term_equal(a->end, b->end)))
        return false;
    a->is_known = b->is_known && kind == BYTES_FIXED;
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
        for (int i = 0; i < BYTES_COUNT; i++)
            has_changed |= join_range(&both.ranges[i], &((const Extent *)right)->ranges[i], (ByteRangeKind)i);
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
