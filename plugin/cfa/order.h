// Weak topological order: the order in which a fixpoint visits a graph's nodes, with its loops nested.
#ifndef AI_PLUGIN_CFA_ORDER_H
#define AI_PLUGIN_CFA_ORDER_H

#include "domains/support/arena.h"

#include <stdint.h>

#define NO_NODE UINT32_MAX

// All nodes are reachable from node 0, which no edge enters.
typedef struct {
    uint32_t node_count;
    const uint32_t *first_edge; // node_count + 1 indices into `targets`
    const uint32_t *targets;
    uint32_t last; // a node without successors that is to come last, or NO_NODE
} Graph;

// The loop fields are those of a Location.
typedef struct {
    uint32_t position, loop_end, loop_height;
} Placement;

// One placement for each node. Earlier successors come first where there is a choice. Almost linear,
// except that an edge into the middle of a loop is looked at once for each loop that it enters.
const Placement *order_weakly(Arena *arena, const Graph *graph);

#endif
