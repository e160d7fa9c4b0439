#include "plugin/state/memory/available.h"

#include "plugin/state/memory/block.h"

// A list that reaches the first is cut to the second, so that adding is cheap on average.
enum { LONGEST_LIST = 40, KEPT_WHEN_CUT = 24 };

static bool is_at(const Available *entry, const Targets *targets, SymbolId base, Term offset, int32_t size) {
    return entry->base == base && entry->size == size && entry->targets == targets &&
           term_equal(entry->offset, offset);
}

static const Available *prepend(State *state, const Available *entry, const Available *rest) {
    Available *copy = arena_copy(state_arena(state), entry, sizeof *entry);
    copy->next = rest;
    copy->length = rest ? rest->length + 1 : 1;
    return copy;
}

static const Available *newest(State *state, const Available *list, unsigned count) {
    return count == 0 ? NULL : prepend(state, list, newest(state, list->next, count - 1));
}

const Stored *available_find(const State *state, const Value *pointer, int32_t size) {
    for (const Available *entry = state->available; entry; entry = entry->next)
        if (is_at(entry, pointer->targets, pointer->base, pointer->term, size))
            return entry->stored;
    return NULL;
}

void available_add(State *state, const Value *pointer, int32_t size, const Stored *stored) {
    if (!stored)
        return;
    if (state->available && state->available->length >= LONGEST_LIST)
        state->available = newest(state, state->available, KEPT_WHEN_CUT);
    Available entry = {.offset = pointer->term,
                       .targets = pointer->targets,
                       .stored = stored,
                       .base = pointer->base,
                       .size = size};
    state->available = prepend(state, &entry, state->available);
}

static bool may_be_exposed(State *state, const Targets *targets) {
    for (uint32_t i = 0; i < targets->count; i++) {
        const Block *block = block_of(state, targets->items[i]);
        if (!block ||
            (block->is_exposed && object_at(state->world, targets->items[i])->region != REGION_CONSTANT))
            return true;
    }
    return false;
}

typedef struct {
    const Value *pointer; // NULL for any unknown one
    Integer length;
    bool may_be_unknown, may_be_exposed;
} Clobber;

static bool is_beside(const State *state, const Available *entry, const Clobber *write) {
    const Value *pointer = write->pointer;
    if (entry->base != pointer->base || entry->targets != pointer->targets || entry->size < 0)
        return false;
    bool is_parallel =
        entry->offset.symbol == pointer->term.symbol && entry->offset.scale == pointer->term.scale;
    Range distance = is_parallel ? range_point(pointer->term.offset - entry->offset.offset)
                                 : difference_bounds(&state->numbers, pointer->term, entry->offset).range;
    return distance.low >= entry->size || distance.high <= -write->length;
}

static bool survives(State *state, const Available *entry, const Clobber *write) {
    if (write->pointer && targets_intersect(entry->targets, write->pointer->targets))
        return is_beside(state, entry, write);
    if (targets_have_unknown(entry->targets))
        return !write->may_be_exposed;
    return !write->may_be_unknown || !may_be_exposed(state, entry->targets);
}

static const Available *survivors(State *state, const Available *list, const Clobber *write) {
    if (!list)
        return NULL;
    const Available *rest = survivors(state, list->next, write);
    if (!survives(state, list, write))
        return rest;
    return rest == list->next ? list : prepend(state, list, rest);
}

void available_overwrite(State *state, const Value *pointer, Integer length) {
    if (!state->available)
        return;
    Clobber write = {pointer, length, targets_have_unknown(pointer->targets),
                     may_be_exposed(state, pointer->targets)};
    state->available = survivors(state, state->available, &write);
}

void available_overwrite_exposed(State *state) {
    state->available =
        survivors(state, state->available, &(Clobber){.may_be_unknown = true, .may_be_exposed = true});
}

static const Available *merge_from(const Sides *sides, const Available *left, const Available *right) {
    if (!left || left == right)
        return left;
    const Available *other = right;
    while (other && other != left && !is_at(other, left->targets, left->base, left->offset, left->size))
        other = other->next;
    if (other == left)
        return left;
    Available entry = *left;
    entry.stored = other ? stored_merge(sides, left->stored, other->stored, true) : NULL;
    const Available *rest = merge_from(sides, left->next, right);
    if (entry.stored == left->stored && rest == left->next)
        return left;
    sides_note_growth(sides);
    return entry.stored ? prepend(sides->states[LEFT], &entry, rest) : rest;
}

const Available *available_merge(const Sides *sides) {
    return merge_from(sides, sides->states[LEFT]->available, sides->states[RIGHT]->available);
}
