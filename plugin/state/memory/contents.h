// The bytes of an object, as ascending runs. Bytes in no run hold anything, and NULL has no runs.
#ifndef AI_PLUGIN_STATE_MEMORY_CONTENTS_H
#define AI_PLUGIN_STATE_MEMORY_CONTENTS_H

#include "plugin/state/memory/stored.h"

typedef enum {
    RUN_CELLS, // cells of `unit` bytes, each holding some member of `stored`; linked only if it is one cell
    RUN_BYTES, // exactly `bytes`, which are best read in units of `unit`
    RUN_FILL,  // each byte is `fill`
} RunKind;

typedef struct {
    int64_t begin, end;
    union {
        const Stored *stored;
        const uint8_t *bytes; // the program's own, from `begin` on
    };
    uint8_t kind, unit, fill;
} Run;

typedef struct {
    uint32_t count;
    bool is_interned;
    bool has_pointers, has_links;
    Run runs[];
} Contents;

// The offsets first, first + stride, ..., last.
typedef struct {
    int64_t first, last, stride;
} Span;

static inline int64_t span_count(Span span) {
    return (span.last - span.first) / span.stride + 1;
}
static inline Span span_at(int64_t offset) {
    return (Span){offset, offset, 1};
}
static inline uint32_t contents_count(const Contents *contents) {
    return contents ? contents->count : 0;
}

// Collects ascending runs in the scratch arena, and joins neighbours that are alike.
typedef struct {
    State *state;
    ArenaMark mark;
    VECTOR(Run) runs;
} RunBuilder;

RunBuilder builder_begin(State *state);
void builder_add(RunBuilder *builder, Run run);
// The whole cells of [begin, end), moved by `shift`.
void builder_add_slice(RunBuilder *builder, const Contents *contents, int64_t begin, int64_t end,
                       int64_t shift);
const Contents *builder_finish(RunBuilder *builder);

// The index of the first run that ends after the offset.
uint32_t contents_search(const Contents *contents, int64_t offset);
// Cuts the run down to the whole cells of [begin, end); false if none is left.
bool run_trim(Run *run, int64_t begin, int64_t end);

const Contents *contents_of_run(State *state, Run run);
// [begin, end), moved to offset 0.
const Contents *contents_slice(State *state, const Contents *contents, int64_t begin, int64_t end);
// Writes the first `length` bytes of the pattern at each offset. These do not overlap.
const Contents *contents_replace(State *state, const Contents *contents, Span span, int64_t length,
                                 const Contents *pattern);
const Contents *contents_map(State *state, const Contents *contents,
                             const Stored *(*transform)(State *, const Stored *));
const Contents *contents_unlink(State *state, const Contents *contents);
const Contents *contents_intern(State *state, const Contents *contents);

// A value of the type, in `size` bytes, from any offset of the span. It is linked only for one offset.
const Stored *contents_read(State *state, const Contents *contents, Span span, int64_t size, Type type);

// Returns `left` itself if that covers both.
const Contents *contents_merge(const Sides *sides, const Contents *left, const Contents *right);
// The `length` bytes at any offset of the span, as a pattern.
const Contents *contents_gather(State *state, const Contents *contents, Span span, int64_t length);
// May write the pattern at one offset of the span, or a prefix of it whose length `granule` divides.
const Contents *contents_scatter(State *state, const Contents *contents, Span span, int64_t length,
                                 const Contents *pattern, int64_t granule);
// Joins neighbouring cells if there are too many runs.
const Contents *contents_compact(State *state, const Contents *contents, bool is_scalar_array);

#endif
