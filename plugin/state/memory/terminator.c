#include "plugin/state/memory/terminator.h"

#include <string.h>

static int64_t find_zero_in_bytes(const Run *run, int64_t from, int64_t end, unsigned unit) {
    static const uint8_t zero[8] = {0};
    for (; from + unit <= end; from += unit)
        if (memcmp(run->bytes + (from - run->begin), zero, unit) == 0)
            break;
    return from;
}

// Whether the characters from `from` on are 0, and in `next` where that stops being the answer.
static Truth classify(State *state, const Contents *contents, int64_t from, unsigned unit, int64_t *next) {
    uint32_t index = contents_search(contents, from);
    const Run *run = index < contents_count(contents) ? &contents->runs[index] : NULL;
    if (!run || run->begin > from) {
        *next = run ? from + (run->begin - from + unit - 1) / unit * unit : INT64_MAX;
        return TRUTH_UNKNOWN;
    }
    int64_t whole = (run->end - from) / unit;
    if (run->kind == RUN_BYTES && whole > 0) {
        *next = find_zero_in_bytes(run, from, run->end, unit);
        state_charge(state, (uint64_t)(*next - from) / 64);
        return *next == from ? TRUTH_TRUE : TRUTH_FALSE;
    }
    bool is_uniform =
        run->kind == RUN_FILL || (run->kind == RUN_CELLS && unit % run->unit == 0) || whole > 16;
    *next = from + (is_uniform && whole > 0 ? whole : 1) * unit;
    Type type = {TYPE_INTEGER, (uint8_t)(8 * unit), false};
    const Stored *stored =
        stored_unlink(state, contents_read(state, contents, (Span){from, *next - unit, unit}, unit, type));
    if (!stored)
        return TRUTH_UNKNOWN;
    if (!bounds_may_be_zero(&stored->bounds))
        return TRUTH_FALSE;
    return range_is_point(stored->bounds.range) ? TRUTH_TRUE : TRUTH_UNKNOWN;
}

ZeroScan terminator_scan(State *state, const Contents *contents, int64_t from, int64_t limit, unsigned unit) {
    ZeroScan scan = {limit, limit};
    while (from <= limit - unit) {
        int64_t next;
        Truth is_zero = classify(state, contents, from, unit, &next);
        if (is_zero != TRUTH_FALSE && scan.first_possible == limit)
            scan.first_possible = from;
        if (is_zero == TRUTH_TRUE) {
            scan.first_certain = from;
            break;
        }
        from = next;
    }
    return scan;
}

static bool is_aligned(Term term, unsigned unit) {
    return term.scale % unit == 0 && term.offset % unit == 0;
}

void terminator_overwrite(State *state, Block *block, const Overwrite *write) {
    Terminator *terminator = &block->terminator;
    block->ends_in_zero = false;
    if (!terminator->offset)
        return;
    Numbers *numbers = &state->numbers;
    Term end = stored_term(state, terminator->offset);
    if (terms_are_ordered(numbers, term_plus(end, terminator->unit), write->offset))
        return;
    bool is_before =
        sum_bounds(numbers, (Term[]){write->offset, write->length, term_negate(end)}, 3).range.high <= 0;
    if (!is_before && write->is_zero != TRUTH_TRUE) {
        *terminator = (Terminator){0};
        return;
    }
    terminator->is_first &= write->is_zero == TRUTH_FALSE && write->unit == terminator->unit &&
                            is_aligned(write->offset, write->unit);
}

void terminator_set(State *state, Block *block, Term offset, unsigned unit, bool is_first) {
    if (!block->is_multiple && is_aligned(offset, unit) &&
        term_bounds(&state->numbers, offset).range.low >= 0)
        block->terminator = (Terminator){stored_from_size(state, offset), (uint8_t)unit, is_first};
}

static Terminator terminator_of_contents(State *state, const Block *block, unsigned unit) {
    int64_t limit = block_limit(block);
    ZeroScan scan = terminator_scan(state, block->contents, 0, limit, unit);
    if (scan.first_certain == limit)
        return (Terminator){0};
    Bounds offsets = bounds_of((Range){scan.first_possible, scan.first_certain}, NO_ORIGIN);
    if (range_is_point(offsets.range))
        offsets.low = offsets.high = (Origin){EVIDENCE_CONSTANT, 0};
    return (Terminator){stored_integer(state_arena(state), (Type){TYPE_INTEGER, 64, false}, &offsets),
                        (uint8_t)unit, true};
}

// The size of the characters that the block may be a string of, or 0.
static unsigned character_size(const World *world, ObjectId object, const Block *block) {
    const Object *declared = object_at(world, object)->declared;
    int64_t size = declared ? declared->element_size : 0;
    if (size == 0 && (!declared || declared->size == UNKNOWN_SIZE) && block->contents)
        size = block->contents->runs[0].kind == RUN_FILL ? 1 : block->contents->runs[0].unit;
    return size == 1 || (world->tracks_wide_strings && size == world->program->wchar_size) ? (unsigned)size
                                                                                           : 0;
}

Terminator terminator_merge(const Sides *sides, ObjectId object, const Block *left, const Block *right) {
    Terminator a = left->terminator, b = right->terminator;
    unsigned unit = a.offset ? a.unit : b.unit;
    // At a loop head that is being widened, nothing is gained any more.
    if (!a.offset && sides->merge && sides->merge->widens)
        return a;
    if (!unit && left->contents != right->contents)
        unit = character_size(sides->states[LEFT]->world, object, left);
    if (unit && !a.offset)
        a = terminator_of_contents(sides->states[LEFT], left, unit);
    if (a.offset && (!b.offset || b.unit != unit))
        b = terminator_of_contents(sides->states[RIGHT], right, unit);
    if (!a.offset || !b.offset)
        return (Terminator){0};
    const Stored *offset =
        stored_merge(sides, a.offset, b.offset, a.offset->is_linked || b.offset->is_linked);
    return offset ? (Terminator){offset, a.unit, a.is_first && b.is_first} : (Terminator){0};
}
