// Where the string in a block ends.
#ifndef AI_PLUGIN_STATE_MEMORY_TERMINATOR_H
#define AI_PLUGIN_STATE_MEMORY_TERMINATOR_H

#include "plugin/state/memory/block.h"

// What the contents alone say of the characters from an offset on: the offset of the first that may be 0,
// and of the first that is, or `limit` if there is none before it.
typedef struct {
    int64_t first_possible, first_certain;
} ZeroScan;

ZeroScan terminator_scan(State *state, const Contents *contents, int64_t from, int64_t limit, unsigned unit);

// Of a write: whether each character of `unit` bytes that it writes is 0.
typedef struct {
    Term offset, length;
    unsigned unit;
    Truth is_zero;
} Overwrite;

// Drops or weakens what the write may invalidate.
void terminator_overwrite(State *state, Block *block, const Overwrite *write);
// Records that the character at the offset is 0 now.
void terminator_set(State *state, Block *block, Term offset, unsigned unit, bool is_first);
Terminator terminator_merge(const Sides *sides, ObjectId object, const Block *left, const Block *right);

#endif
