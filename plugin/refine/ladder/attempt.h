// Running one context again, on a slice and with other means.
#ifndef AI_PLUGIN_REFINE_LADDER_ATTEMPT_H
#define AI_PLUGIN_REFINE_LADDER_ATTEMPT_H

#include "plugin/engine/core/slice.h"
#include "plugin/refine/ladder/graph.h"

typedef struct {
    const ContextNode *node;
    GoalList targets;
    // Otherwise the slice ends at the last target of the function's own, and says nothing of its callees.
    bool covers_callees;
    Slice slice;
} Attempt;

// The slice is in the arena of frames.
Attempt attempt_prepare(ContextGraph *graph, const ContextNode *node, GoalList targets);
// Uses the analyzer's domain and budget, and gives each target its verdict. False if there are none, since
// it took more than `work` or rests on what the first run did not establish.
bool attempt_run(ContextGraph *graph, const Attempt *attempt, uint64_t work);

#endif
