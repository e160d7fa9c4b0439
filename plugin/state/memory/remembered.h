// Facts about places that no block can describe: behind unknown pointers, or at uncertain offsets. Each lasts
// until a write may touch its place. State.remembered has one list for each kind.
#ifndef AI_PLUGIN_STATE_MEMORY_REMEMBERED_H
#define AI_PLUGIN_STATE_MEMORY_REMEMBERED_H

#include "plugin/state/memory/stored.h"

// A list, the newest first.
typedef struct PlaceFact {
    const struct PlaceFact *next;
    Term offset;
    const Targets *targets;
    const Stored *stored; // the value, or the length in characters
    SymbolId base;
    uint32_t size;  // in bytes, of the value or of one character
    uint32_t count; // of the list
} PlaceFact;

const Stored *remembered_find(const State *state, PlaceFactKind kind, const Value *pointer, uint32_t size);
void remembered_add(State *state, PlaceFactKind kind, const Value *pointer, uint32_t size,
                    const Stored *stored);

// Whether a write through an unknown pointer may change one of them.
bool targets_may_be_exposed(State *state, const Targets *targets);

typedef bool PlaceFactFilter(State *state, PlaceFactKind kind, const PlaceFact *fact, const void *context);

// Forgets the facts that the filter rejects. Returns whether there were any.
bool remembered_keep_if(State *state, PlaceFactFilter *keeps, const void *context);
// Forgets what a write of up to `length` bytes may change.
void remembered_overwrite(State *state, const Value *pointer, Integer length);
// Forgets what a write through an unknown pointer may change.
void remembered_overwrite_exposed(State *state);
Remembered remembered_merge(const Sides *sides);

#endif
