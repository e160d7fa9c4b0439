// What one path knows of an object.
#ifndef AI_PLUGIN_STATE_MEMORY_BLOCK_H
#define AI_PLUGIN_STATE_MEMORY_BLOCK_H

#include "plugin/state/memory/contents.h"
#include "plugin/state/memory/single.h"

// A character that is 0, at an offset that the contents cannot express.
typedef struct {
    const Stored *offset; // NULL if none is known
    uint8_t unit;
    bool is_first; // no earlier character of the object is 0
} Terminator;

typedef struct Block {
    const Stored *size; // NULL if the declaration gives none
    const Contents *contents;
    Terminator terminator;
    SymbolId birth; // the base of the pointer that its allocation returned, or 0
    // Its address was stored, turned into an integer or given to unknown code. Only then may an unknown
    // pointer refer to it, so no later loss of precision has to trace where pointers went.
    bool is_exposed;
    bool is_multiple;  // it stands for several objects, so no write replaces what it holds
    bool is_written;   // since the call being analysed began
    bool ends_in_zero; // the last byte of each instance, and no other, is 0
} Block;

// NULL if the object does not exist on this path.
const Block *block_of(State *state, ObjectId object);
// What a global or a constant holds when the program starts.
const Block *block_initial(State *state, ObjectId object);
const Block *global_invariant(State *state, ObjectId object);
// Returns the invariant as it is kept.
const Block *global_set_invariant(State *state, ObjectId object, const Block *block);
void block_set(State *state, ObjectId object, const Block *block);
// The same object, with nothing known of its bytes.
Block block_forgotten(const Block *block);
// The largest offset that the object may end at.
int64_t block_limit(const Block *block);

// In the state's arena.
const Block *block_copy(State *state, const Block *block);
bool block_equal(const Block *a, const Block *b);
const Block *block_unlink(State *state, const Block *block);
// Unlinked, not written, and in the world's arena. Equal ones are the same pointer.
const Block *block_intern(State *state, const Block *block);
// Takes unlinked blocks. True is certain; false may only mean that their runs are cut differently.
bool block_includes(State *state, const Block *outer, const Block *inner);
// Returns `left` itself if that covers both.
const Block *block_merge(const Sides *sides, ObjectId object, const Block *left, const Block *right);

#endif
