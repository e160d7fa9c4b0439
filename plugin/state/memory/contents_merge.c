// Joining runs, and the updates at uncertain offsets that rest on it.
#include "plugin/state/memory/contents.h"

// A span with few offsets is handled offset by offset, which keeps the fields of an array of structs
// apart. The runs of an object are limited, since every store copies them.
enum { MOST_SEPARATE_OFFSETS = 128, MOST_SCALAR_ARRAY_RUNS = 72, MOST_RUNS = 640 };

// The part of a length that whole cells of the run do not cover.
static int64_t remainder_of(int64_t length, const Run *run) {
    return run->unit > 1 ? length % run->unit : 0;
}

static bool hold_the_same(const Run *a, const Run *b) {
    if (a->kind != b->kind)
        return false;
    if (a->kind == RUN_FILL)
        return a->fill == b->fill;
    if (a->kind == RUN_BYTES)
        return (uintptr_t)a->bytes - (uintptr_t)a->begin == (uintptr_t)b->bytes - (uintptr_t)b->begin;
    return a->stored == b->stored && a->unit == b->unit && (a->begin - b->begin) % a->unit == 0;
}

// The cells in which two runs are compared: those of whichever has the larger ones.
static Run grid_of(const Run *a, const Run *b) {
    const Run *model = a;
    if (a->kind != RUN_CELLS ? b->kind == RUN_CELLS || b->unit > a->unit
                             : b->kind == RUN_CELLS && b->unit > a->unit)
        model = b;
    Run grid = {
        .begin = model->begin, .end = model->end, .kind = RUN_CELLS, .unit = model->unit ? model->unit : 1};
    if (model->kind == RUN_CELLS) {
        grid.stored = model->stored;
    } else {
        grid.begin += (grid.unit - grid.begin % grid.unit) % grid.unit;
        grid.end -= grid.end % grid.unit;
    }
    return grid;
}

static Type type_of_grid(const Run *grid) {
    return grid->stored ? grid->stored->value.type : (Type){TYPE_INTEGER, (uint8_t)(8 * grid->unit), true};
}

static const Stored *read_cells(State *state, const Contents *contents, const Run *own, const Run *grid) {
    if (own->kind == RUN_CELLS && own->unit == grid->unit &&
        remainder_of(grid->begin - own->begin, grid) == 0)
        return own->stored;
    Span cells = {grid->begin, grid->end - grid->unit, grid->unit};
    return contents_read(state, contents, cells, grid->unit, type_of_grid(grid));
}

typedef struct {
    const Sides *sides;
    const Contents *contents[SIDE_COUNT];
    RunBuilder builder;
    int64_t kept; // bytes of the left side that still hold what they held
} Sweep;

static void merge_overlap(Sweep *sweep, const Run *left, const Run *right) {
    int64_t begin = left->begin > right->begin ? left->begin : right->begin;
    int64_t end = left->end < right->end ? left->end : right->end;
    bool is_same = hold_the_same(left, right);
    Run run = is_same ? *left : grid_of(left, right);
    if (!run_trim(&run, begin, end))
        return;
    if (!is_same) {
        const Sides *sides = sweep->sides;
        const Stored *before = read_cells(sides->states[LEFT], sweep->contents[LEFT], left, &run);
        const Stored *other = read_cells(sides->states[RIGHT], sweep->contents[RIGHT], right, &run);
        run.stored = stored_merge(sides, before, other, run.end - run.begin == run.unit);
        bool is_exact =
            stored_is_constant(before) || (before && before->value.targets) || left->kind == RUN_FILL;
        is_same = run.stored && run.stored == before &&
                  (left->kind == RUN_CELLS ? before == left->stored : is_exact);
    }
    sweep->kept += is_same ? run.end - run.begin : 0;
    builder_add(&sweep->builder, run);
}

const Contents *contents_merge(const Sides *sides, const Contents *left, const Contents *right) {
    if (left == right || !left)
        return left;
    Sweep sweep = {sides, {left, right}, builder_begin(sides->states[LEFT]), 0};
    for (uint32_t i = 0, j = 0; i < left->count && j < contents_count(right);) {
        const Run *a = &left->runs[i], *b = &right->runs[j];
        if (a->begin < b->end && b->begin < a->end)
            merge_overlap(&sweep, a, b);
        i += a->end <= b->end;
        j += b->end <= a->end;
    }
    for (uint32_t i = 0; i < left->count; i++)
        sweep.kept -= left->runs[i].end - left->runs[i].begin;
    state_charge(sides->states[LEFT], left->count / 4);
    if (sweep.kept == 0) {
        arena_release(state_scratch(sides->states[LEFT]), sweep.builder.mark);
        return left;
    }
    sides_note_growth(sides);
    return builder_finish(&sweep.builder);
}

// [begin, end) as one run that repeats with a period that divides `stride`. It has no value if there is none.
static Run uniform_run(State *state, const Contents *contents, int64_t begin, int64_t end, int64_t stride) {
    uint32_t index = contents_search(contents, begin);
    if (index == contents_count(contents) || contents->runs[index].begin > begin)
        return (Run){.kind = RUN_CELLS};
    const Run *first = &contents->runs[index];
    if (first->kind == RUN_FILL && first->end >= end)
        return *first;
    Run run = grid_of(first, first);
    if (stride % run.unit != 0 || (end - begin) % run.unit != 0)
        return (Run){.kind = RUN_CELLS};
    Span cells = {begin, end - run.unit, run.unit};
    run.stored = stored_unlink(state, contents_read(state, contents, cells, run.unit, type_of_grid(&run)));
    return run;
}

static const Contents *spread_run(State *state, Run run, int64_t length) {
    run.begin = 0;
    run.end = run.kind == RUN_CELLS && run.stored ? length - remainder_of(length, &run) : length;
    return contents_of_run(state, run);
}

const Contents *contents_gather(State *state, const Contents *contents, Span span, int64_t length) {
    if (span_count(span) > MOST_SEPARATE_OFFSETS || (span.first != span.last && span.stride < length))
        return spread_run(state, uniform_run(state, contents, span.first, span.last + length, span.stride),
                          length);
    Sides sides = sides_of_one(state);
    const Contents *pattern = contents_slice(state, contents, span.first, span.first + length);
    for (int64_t offset = span.first + span.stride; pattern && offset <= span.last; offset += span.stride)
        pattern = contents_merge(&sides, pattern, contents_slice(state, contents, offset, offset + length));
    return pattern;
}

// Drops the cells in [begin, end) that a write of `granule` bytes at a time from `begin` may leave half done.
static const Contents *drop_torn_cells(State *state, const Contents *contents, int64_t begin, int64_t end,
                                       int64_t granule) {
    RunBuilder builder = builder_begin(state);
    for (uint32_t i = 0; i < contents_count(contents); i++) {
        const Run *run = &contents->runs[i];
        if (run->kind != RUN_CELLS || run->end <= begin || run->begin >= end ||
            (granule % run->unit == 0 && (run->begin - begin) % run->unit == 0)) {
            builder_add(&builder, *run);
        } else {
            builder_add_slice(&builder, contents, run->begin, begin, 0);
            builder_add_slice(&builder, contents, end, run->end, 0);
        }
    }
    return builder_finish(&builder);
}

static bool has_cell_across(const Contents *contents, int64_t offset) {
    uint32_t index = contents_search(contents, offset);
    const Run *run = index < contents_count(contents) ? &contents->runs[index] : NULL;
    return run && run->kind == RUN_CELLS && run->begin < offset && (offset - run->begin) % run->unit != 0;
}

// Drops the cells that lie across an offset of the span: a write at one offset leaves them half done.
static const Contents *drop_cells_across(State *state, const Contents *contents, Span span) {
    for (int64_t offset = span.first + span.stride; offset <= span.last; offset += span.stride)
        if (has_cell_across(contents, offset))
            contents = contents_replace(state, contents, span_at(offset), 0, NULL);
    return contents;
}

const Contents *contents_scatter(State *state, const Contents *contents, Span span, int64_t length,
                                 const Contents *pattern, int64_t granule) {
    int64_t end = span.last + length;
    uint32_t index = contents_search(contents, span.first);
    if (index == contents_count(contents) || contents->runs[index].begin >= end)
        return contents;
    bool is_separate =
        span.first == span.last ||
        (span_count(span) <= MOST_SEPARATE_OFFSETS && span.stride > length && granule == length) ||
        (span_count(span) <= MOST_SEPARATE_OFFSETS && span.stride == length && granule == length &&
         contents_count(pattern) > 1);
    const Contents *written;
    if (is_separate) {
        written = contents_replace(state, contents, span, length, contents_unlink(state, pattern));
    } else {
        Run run = uniform_run(state, pattern, 0, length, span.stride);
        written = contents_replace(state, contents, span_at(span.first), end - span.first,
                                   spread_run(state, run, end - span.first));
        granule = (int64_t)integer_gcd(granule, span.stride);
    }
    Sides sides = sides_of_one(state);
    const Contents *either = contents_merge(&sides, contents, written);
    if (is_separate && granule == length)
        return drop_cells_across(state, either, span);
    bool is_cellwise = contents_count(pattern) == 1 && pattern->runs[0].kind == RUN_CELLS &&
                       pattern->runs[0].unit == granule && contents->count == 1 &&
                       contents->runs[0].kind == RUN_CELLS && contents->runs[0].unit == granule &&
                       (contents->runs[0].begin - span.first) % granule == 0;
    return is_cellwise ? either : drop_torn_cells(state, either, span.first, end, granule);
}

const Contents *contents_compact(State *state, const Contents *contents, bool is_scalar_array) {
    if (contents_count(contents) <= (is_scalar_array ? MOST_SCALAR_ARRAY_RUNS : MOST_RUNS))
        return contents;
    Sides sides = sides_of_one(state);
    RunBuilder builder = builder_begin(state);
    Run joined = contents->runs[0];
    for (uint32_t i = 1; i < contents->count; i++) {
        const Run *next = &contents->runs[i];
        if (joined.kind == RUN_CELLS && next->kind == RUN_CELLS && joined.stored &&
            joined.end == next->begin && joined.unit == next->unit &&
            types_match(joined.stored->value.type, next->stored->value.type)) {
            joined.stored = stored_merge(&sides, stored_unlink(state, joined.stored), next->stored, false);
            joined.end = next->end;
        } else {
            builder_add(&builder, joined);
            joined = *next;
        }
    }
    builder_add(&builder, joined);
    if (builder.runs.count > MOST_RUNS / 2 + MOST_RUNS / 4)
        builder.runs.count = MOST_RUNS / 2;
    return builder_finish(&builder);
}
