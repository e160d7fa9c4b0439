// The recursion between block.c and stored.c: a global's first block holds stored values, and reading a
// stored pointer asks about its target's block.
#ifndef AI_PLUGIN_STATE_MEMORY_SINGLE_H
#define AI_PLUGIN_STATE_MEMORY_SINGLE_H

#include "plugin/state/memory/value.h"

struct Block;

// The block of the pointer's target, if it has only one, with one instance. The pointer may be null.
const struct Block *block_if_single(State *state, const Value *pointer);

#endif
