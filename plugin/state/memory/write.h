// Writes through a pointer. Every store, copy and fill comes down to this.
#ifndef AI_PLUGIN_STATE_MEMORY_WRITE_H
#define AI_PLUGIN_STATE_MEMORY_WRITE_H

#include "plugin/state/memory/block.h"

typedef struct {
    const Contents *pattern; // the bytes of the longest possible write
    Term length;
    unsigned unit;
    Truth is_zero; // of each `unit` bytes
} Write;

// Returns whether it is known which bytes of which object were written.
bool write_through(State *state, const Value *pointer, const Write *write);
// Whether all bits of the value are 0.
Truth stored_is_zero(const Stored *stored);

#endif
