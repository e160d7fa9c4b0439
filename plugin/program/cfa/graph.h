// Directed graphs as arrays.
#ifndef AI_PLUGIN_PROGRAM_CFA_GRAPH_H
#define AI_PLUGIN_PROGRAM_CFA_GRAPH_H

#include <stdint.h>

#define NO_NODE UINT32_MAX

// Paths start at node 0, which no edge enters.
typedef struct {
    uint32_t node_count;
    const uint32_t *first_edge; // node_count + 1 indices into `targets`
    const uint32_t *targets;
} Graph;

#endif
