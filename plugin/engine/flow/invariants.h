// The invariants in the words of the source: for each location, the bounds of the named integer variables
// that are live there, and of their sums and differences.
#ifndef AI_PLUGIN_ENGINE_FLOW_INVARIANTS_H
#define AI_PLUGIN_ENGINE_FLOW_INVARIANTS_H

#include "plugin/engine/core/claims.h"
#include "plugin/engine/flow/frame.h"

typedef struct Invariants Invariants;
typedef struct Snapshot Snapshot;

Invariants *invariants_create(Analyzer *analyzer);
// Logs a snapshot of the state at the location.
void invariants_observe(const Frame *frame, LocationId location, const State *state);
const Snapshot *invariants_keep(Arena *arena, const Snapshot *snapshot);
// Prints what holds in all the contexts.
void invariants_print(Analyzer *analyzer, ContextList contexts, FILE *out);
// Adds what holds in all the contexts at each loop head.
void invariants_claim(Arena *arena, Analyzer *analyzer, ContextList contexts, Claims *claims);

#endif
