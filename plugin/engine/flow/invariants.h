// The invariants in the words of the source: for each location, the bounds of the named integer variables
// that are live there, and of their sums and differences.
#ifndef AI_PLUGIN_ENGINE_FLOW_INVARIANTS_H
#define AI_PLUGIN_ENGINE_FLOW_INVARIANTS_H

#include "plugin/engine/core/claims.h"
#include "plugin/engine/flow/frame.h"

typedef struct Invariants Invariants;

typedef struct {
    LocationId location;
    size_t count;
    Fact facts[]; // the same ones in each snapshot of a location, single variables first
} Snapshot;

Invariants *invariants_create(Analyzer *analyzer);
// Logs a snapshot of the state at the location.
void invariants_observe(const Frame *frame, LocationId location, const State *state);
const Snapshot *invariants_keep(Arena *arena, const Snapshot *snapshot);
// What holds in all the contexts, by function and then location; NULL where none gets to.
Snapshot ***invariants_hull(Analyzer *analyzer, ContextList contexts);
// What the fact's variables would allow without it.
Range fact_trivial_range(const Function *function, const Snapshot *snapshot, const Fact *fact);
// Adds what holds in all the contexts at each loop head.
void invariants_claim(Arena *arena, Analyzer *analyzer, ContextList contexts, Claims *claims);

#endif
