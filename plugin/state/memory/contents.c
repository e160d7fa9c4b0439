// Building, cutting and interning runs.
#include "plugin/state/memory/contents.h"

#include "domains/support/hash.h"

#include <string.h>

RunBuilder builder_begin(State *state) {
    return (RunBuilder){.state = state, .mark = arena_mark(state_scratch(state))};
}

static bool continues(const Run *last, const Run *next) {
    if (last->end != next->begin || last->kind != next->kind)
        return false;
    if (last->kind == RUN_FILL)
        return last->fill == next->fill;
    if (last->kind == RUN_BYTES)
        return last->bytes + (last->end - last->begin) == next->bytes && last->unit == next->unit;
    return last->unit == next->unit && !last->stored->is_linked && stored_equal(last->stored, next->stored);
}

static bool has_whole_cells(const Run *run) {
    int64_t size = run->end - run->begin;
    return run->kind != RUN_CELLS ||
           (run->unit > 0 && size % run->unit == 0 && (!run->stored->is_linked || size == run->unit));
}

void builder_add(RunBuilder *builder, Run run) {
    if (run.begin >= run.end || (run.kind == RUN_CELLS && !run.stored))
        return;
    size_t count = builder->runs.count;
    ASSERT(assertions_of(builder->state), count == 0 || builder->runs.items[count - 1].end <= run.begin);
    ASSERT_IF_STRICT(assertions_of(builder->state), has_whole_cells(&run));
    if (count && continues(&builder->runs.items[count - 1], &run))
        builder->runs.items[count - 1].end = run.end;
    else
        VECTOR_PUSH(state_scratch(builder->state), builder->runs, run);
}

bool run_trim(Run *run, int64_t begin, int64_t end) {
    int64_t unit = run->kind == RUN_CELLS ? run->unit : 1;
    if (end < run->end)
        run->end -= (run->end - end + unit - 1) / unit * unit;
    if (begin > run->begin && begin < run->end) {
        int64_t skipped = (begin - run->begin + unit - 1) / unit * unit;
        run->begin += skipped;
        if (run->kind == RUN_BYTES)
            run->bytes += skipped;
    }
    return begin <= run->begin && run->begin < run->end;
}

uint32_t contents_search(const Contents *contents, int64_t offset) {
    uint32_t low = 0, high = contents_count(contents);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (contents->runs[middle].end > offset)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

void builder_add_slice(RunBuilder *builder, const Contents *contents, int64_t begin, int64_t end,
                       int64_t shift) {
    for (uint32_t i = contents_search(contents, begin); i < contents_count(contents); i++) {
        Run run = contents->runs[i];
        if (run.begin >= end)
            break;
        if (!run_trim(&run, begin, end))
            continue;
        run.begin += shift;
        run.end += shift;
        builder_add(builder, run);
    }
}

static size_t size_of_contents(size_t count) {
    return sizeof(Contents) + count * sizeof(Run);
}

const Contents *builder_finish(RunBuilder *builder) {
    Contents *contents = NULL;
    size_t count = builder->runs.count;
    if (count) {
        contents = arena_allocate(state_arena(builder->state), size_of_contents(count));
        *contents = (Contents){.count = (uint32_t)count};
        memcpy(contents->runs, builder->runs.items, count * sizeof(Run));
        for (const Run *run = contents->runs; run < contents->runs + count; run++) {
            const Stored *stored = run->kind == RUN_CELLS ? run->stored : NULL;
            contents->has_pointers |= stored && stored->value.targets;
            contents->has_links |= stored && stored->is_linked;
        }
    }
    state_charge(builder->state, count / 8);
    arena_release(state_scratch(builder->state), builder->mark);
    return contents;
}

const Contents *contents_of_run(State *state, Run run) {
    RunBuilder builder = builder_begin(state);
    builder_add(&builder, run);
    return builder_finish(&builder);
}

const Contents *contents_slice(State *state, const Contents *contents, int64_t begin, int64_t end) {
    RunBuilder builder = builder_begin(state);
    builder_add_slice(&builder, contents, begin, end, -begin);
    return builder_finish(&builder);
}

const Contents *contents_replace(State *state, const Contents *contents, Span span, int64_t length,
                                 const Contents *pattern) {
    RunBuilder builder = builder_begin(state);
    ASSERT(assertions_of(state), span.stride > 0 && (span.first == span.last || span.stride >= length));
    int64_t kept_from = 0;
    for (int64_t offset = span.first; offset <= span.last; offset += span.stride) {
        builder_add_slice(&builder, contents, kept_from, offset, 0);
        builder_add_slice(&builder, pattern, 0, length, offset);
        kept_from = offset + length;
    }
    builder_add_slice(&builder, contents, kept_from, INT64_MAX, 0);
    return builder_finish(&builder);
}

const Contents *contents_map(State *state, const Contents *contents,
                             const Stored *(*transform)(State *, const Stored *)) {
    RunBuilder builder = builder_begin(state);
    for (uint32_t i = 0; i < contents_count(contents); i++) {
        Run run = contents->runs[i];
        if (run.kind == RUN_CELLS)
            run.stored = transform(state, run.stored);
        builder_add(&builder, run);
    }
    return builder_finish(&builder);
}

const Contents *contents_unlink(State *state, const Contents *contents) {
    return contents && contents->has_links ? contents_map(state, contents, stored_unlink) : contents;
}

static uintptr_t payload_of(const Run *run) {
    if (run->kind == RUN_FILL)
        return run->fill;
    return run->kind == RUN_BYTES ? (uintptr_t)run->bytes : (uintptr_t)run->stored;
}

static bool are_same_contents(const void *item, const void *key) {
    const Contents *a = item, *b = key;
    if (a->count != b->count)
        return false;
    for (const Run *x = a->runs, *y = b->runs; x < a->runs + a->count; x++, y++)
        if (x->begin != y->begin || x->end != y->end || x->kind != y->kind || x->unit != y->unit ||
            payload_of(x) != payload_of(y))
            return false;
    return true;
}

// Drops a cell that allows any value, so that equal contents are interned as one.
static const Stored *intern_if_informative(State *state, const Stored *stored) {
    stored = stored_intern(state, stored);
    return stored_is_informative(state, stored) ? stored : NULL;
}

const Contents *contents_intern(State *state, const Contents *contents) {
    if (!contents || contents->is_interned)
        return contents;
    state_charge(state, contents->count);
    const Contents *key = contents_map(state, contents, intern_if_informative);
    if (!key)
        return NULL;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < key->count; i++)
        hash = hash_mix(hash_mix(hash, (uint64_t)key->runs[i].end), payload_of(&key->runs[i]));
    World *world = state->world;
    Contents *found = table_find(&world->contents, hash, are_same_contents, key);
    if (!found) {
        found = arena_copy(world->arena, key, size_of_contents(key->count));
        found->is_interned = true;
        table_insert(world->arena, &world->contents, hash, found);
    }
    return found;
}
