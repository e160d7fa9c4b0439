#include "plugin/state/memory/remembered.h"

#include "plugin/state/memory/block.h"

// A list that reaches LONGEST_LIST is cut to KEPT_WHEN_CUT, so that adding is cheap on average.
enum { LONGEST_LIST = 40, KEPT_WHEN_CUT = 24 };

static bool is_at(const PlaceFact *entry, const Targets *targets, SymbolId base, Term offset, uint32_t size) {
    return entry->base == base && entry->size == size && entry->targets == targets &&
           term_equal(entry->offset, offset);
}

static const PlaceFact *prepend(State *state, const PlaceFact *entry, const PlaceFact *rest) {
    PlaceFact *copy = arena_copy(state_arena(state), entry, sizeof *entry);
    copy->next = rest;
    copy->count = rest ? rest->count + 1 : 1;
    return copy;
}

static const PlaceFact *newest(State *state, const PlaceFact *list, unsigned count) {
    return count == 0 ? NULL : prepend(state, list, newest(state, list->next, count - 1));
}

const Stored *remembered_find(const State *state, PlaceFactKind kind, const Value *pointer, uint32_t size) {
    for (const PlaceFact *entry = state->remembered.lists[kind]; entry; entry = entry->next)
        if (is_at(entry, pointer->targets, pointer->base, pointer->term, size))
            return entry->stored;
    return NULL;
}

void remembered_add(State *state, PlaceFactKind kind, const Value *pointer, uint32_t size,
                    const Stored *stored) {
    if (!stored)
        return;
    const PlaceFact *list = state->remembered.lists[kind];
    if (list && list->count >= LONGEST_LIST)
        list = newest(state, list, KEPT_WHEN_CUT);
    PlaceFact entry = {.offset = pointer->term,
                       .targets = pointer->targets,
                       .stored = stored,
                       .base = pointer->base,
                       .size = size};
    state->remembered.lists[kind] = prepend(state, &entry, list);
}

static const PlaceFact *filtered(State *state, PlaceFactKind kind, const PlaceFact *list,
                                 PlaceFactFilter *keeps, const void *context) {
    if (!list)
        return NULL;
    const PlaceFact *rest = filtered(state, kind, list->next, keeps, context);
    if (!keeps(state, kind, list, context))
        return rest;
    return rest == list->next ? list : prepend(state, list, rest);
}

bool remembered_keep_if(State *state, PlaceFactFilter *keeps, const void *context) {
    bool has_forgotten = false;
    for (PlaceFactKind kind = 0; kind < PLACE_FACT_KINDS; kind++) {
        const PlaceFact *before = state->remembered.lists[kind];
        state->remembered.lists[kind] = filtered(state, kind, before, keeps, context);
        has_forgotten |= state->remembered.lists[kind] != before;
    }
    return has_forgotten;
}

bool targets_may_be_exposed(State *state, const Targets *targets) {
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

static bool is_beside(const State *state, const PlaceFact *entry, const Clobber *write) {
    const Value *pointer = write->pointer;
    if (entry->base != pointer->base || entry->targets != pointer->targets)
        return false;
    bool is_parallel =
        entry->offset.symbol == pointer->term.symbol && entry->offset.scale == pointer->term.scale;
    Range distance = is_parallel ? range_point(pointer->term.offset - entry->offset.offset)
                                 : difference_bounds(&state->numbers, pointer->term, entry->offset).range;
    return distance.low >= entry->size || distance.high <= -write->length;
}

// A string's length depends on all of its characters, so any write to its object may change it.
static bool survives(State *state, PlaceFactKind kind, const PlaceFact *entry, const void *clobber) {
    const Clobber *write = clobber;
    if (write->pointer && targets_intersect(entry->targets, write->pointer->targets))
        return kind == PLACE_VALUE && is_beside(state, entry, write);
    if (targets_have_unknown(entry->targets))
        return !write->may_be_exposed;
    return !write->may_be_unknown || !targets_may_be_exposed(state, entry->targets);
}

void remembered_overwrite(State *state, const Value *pointer, Integer length) {
    if (!state->remembered.lists[PLACE_VALUE] && !state->remembered.lists[PLACE_STRING_LENGTH])
        return;
    Clobber write = {pointer, length, targets_have_unknown(pointer->targets),
                     targets_may_be_exposed(state, pointer->targets)};
    remembered_keep_if(state, survives, &write);
}

void remembered_overwrite_exposed(State *state) {
    remembered_keep_if(state, survives, &(Clobber){.may_be_unknown = true, .may_be_exposed = true});
}

static const PlaceFact *merge_from(const Sides *sides, const PlaceFact *left, const PlaceFact *right) {
    if (!left || left == right)
        return left;
    const PlaceFact *other = right;
    while (other && other != left && !is_at(other, left->targets, left->base, left->offset, left->size))
        other = other->next;
    if (other == left)
        return left;
    PlaceFact entry = *left;
    entry.stored = other ? stored_merge(sides, left->stored, other->stored, true) : NULL;
    const PlaceFact *rest = merge_from(sides, left->next, right);
    if (entry.stored == left->stored && rest == left->next)
        return left;
    sides_note_growth(sides);
    return entry.stored ? prepend(sides->states[LEFT], &entry, rest) : rest;
}

Remembered remembered_merge(const Sides *sides) {
    Remembered both;
    for (PlaceFactKind kind = 0; kind < PLACE_FACT_KINDS; kind++)
        both.lists[kind] = merge_from(sides, sides->states[LEFT]->remembered.lists[kind],
                                      sides->states[RIGHT]->remembered.lists[kind]);
    return both;
}
