// Weak topological order: the order in which a fixpoint visits a graph's nodes, with its loops nested.
#ifndef AI_PLUGIN_PROGRAM_CFA_ORDER_H
#define AI_PLUGIN_PROGRAM_CFA_ORDER_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/graph.h"

// The loop fields are those of a Location.
typedef struct {
    uint32_t position, loop_end, loop_height;
} Placement;

// One placement for each node, all of which are reachable. `last`, unless it is NO_NODE, has no successors
// and comes last; otherwise earlier successors come first where there is a choice. Almost linear, except
// that an edge into the middle of a loop is looked at once for each loop that it enters.
const Placement *order_weakly(Arena *arena, const Graph *graph, uint32_t last);

#endif
