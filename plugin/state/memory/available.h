// Recent loads whose result no block can hold: through unknown pointers, or at uncertain offsets. Until a
// write may touch the place, loading it again gives the same value, with all that tests have shown of it.
#ifndef AI_PLUGIN_STATE_MEMORY_AVAILABLE_H
#define AI_PLUGIN_STATE_MEMORY_AVAILABLE_H

#include "plugin/state/memory/stored.h"

// The newest first.
typedef struct Available {
    const struct Available *next;
    Term offset;
    const Targets *targets;
    const Stored *stored;
    SymbolId base;
    int32_t size;    // of the value; negated, the size of the characters of a string whose length this is
    uint32_t length; // of the list
} Available;

const Stored *available_find(const State *state, const Value *pointer, int32_t size);
void available_add(State *state, const Value *pointer, int32_t size, const Stored *stored);
// Forgets what a write of up to `length` bytes may change.
void available_overwrite(State *state, const Value *pointer, Integer length);
// Forgets what a write through an unknown pointer may change.
void available_overwrite_exposed(State *state);
const Available *available_merge(const Sides *sides);

#endif
