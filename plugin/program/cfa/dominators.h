// Dominator trees and dominance frontiers.
#ifndef AI_PLUGIN_PROGRAM_CFA_DOMINATORS_H
#define AI_PLUGIN_PROGRAM_CFA_DOMINATORS_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/graph.h"

#include <stdbool.h>

typedef struct NodeList {
    const struct NodeList *next;
    uint32_t node;
} NodeList;

// A node dominates those whose rank is in [rank, rank_end). The rank is NO_NODE if it is unreachable.
typedef struct {
    uint32_t rank, rank_end;
    const NodeList *frontier;
} Dominance;

typedef struct {
    const Dominance *nodes;
    const uint32_t *by_rank; // the reachable nodes, in a preorder of the tree
    uint32_t reachable_count;
} Dominators;

static inline bool dominates(const Dominators *dominators, uint32_t upper, uint32_t lower) {
    const Dominance *nodes = dominators->nodes;
    return nodes[upper].rank <= nodes[lower].rank && nodes[lower].rank < nodes[upper].rank_end;
}

Dominators find_dominators(Arena *arena, const Graph *graph);

#endif
