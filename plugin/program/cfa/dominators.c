// The semi-NCA algorithm. Within this file, vertices are the reachable nodes, numbered in depth-first order.
#include "plugin/program/cfa/dominators.h"

typedef struct {
    uint32_t node, next_edge;
    const NodeList *predecessors; // vertices
    uint32_t dominator;           // at first the parent in the search
    uint32_t semidominator;
    uint32_t ancestor, lowest; // a compressed path upwards, and the least semidominator on it
    uint32_t size, next_rank;  // of its subtree, and for its next child
} Vertex;

typedef struct {
    Arena *arena;
    Vertex *vertices;
    uint32_t count;
    uint32_t *stack;
} Forest;

static void prepend(Arena *arena, const NodeList **list, uint32_t node) {
    *list = arena_copy(arena, &(NodeList){*list, node}, sizeof(NodeList));
}

static uint32_t add_vertex(Forest *forest, const Graph *graph, uint32_t node, uint32_t parent) {
    forest->vertices[forest->count] = (Vertex){.node = node,
                                               .next_edge = graph->first_edge[node],
                                               .dominator = parent,
                                               .ancestor = parent,
                                               .semidominator = forest->count,
                                               .lowest = forest->count,
                                               .size = 1};
    return forest->count++;
}

static void search(Forest *forest, const Graph *graph) {
    uint32_t *vertex_of = ARENA_NEW(forest->arena, uint32_t, graph->node_count);
    for (uint32_t current = add_vertex(forest, graph, 0, NO_NODE); current != NO_NODE;) {
        Vertex *vertex = &forest->vertices[current];
        if (vertex->next_edge == graph->first_edge[vertex->node + 1]) {
            current = vertex->dominator;
            continue;
        }
        uint32_t source = current;
        uint32_t target = graph->targets[vertex->next_edge++];
        if (!vertex_of[target])
            current = vertex_of[target] = add_vertex(forest, graph, target, source);
        prepend(forest->arena, &forest->vertices[vertex_of[target]].predecessors, source);
    }
}

// The least semidominator on the path up from the vertex, as far as that stays after `limit`.
static uint32_t lowest_above(const Forest *forest, uint32_t start, uint32_t limit) {
    Vertex *vertices = forest->vertices;
    uint32_t depth = 0;
    for (uint32_t id = start; id > limit && vertices[id].ancestor > limit; id = vertices[id].ancestor)
        forest->stack[depth++] = id;
    while (depth) {
        Vertex *vertex = &vertices[forest->stack[--depth]];
        const Vertex *ancestor = &vertices[vertex->ancestor];
        if (ancestor->lowest < vertex->lowest)
            vertex->lowest = ancestor->lowest;
        vertex->ancestor = ancestor->ancestor;
    }
    return vertices[start].lowest;
}

static void find_immediate_dominators(const Forest *forest) {
    Vertex *vertices = forest->vertices;
    for (uint32_t id = forest->count - 1; id > 0; id--) {
        for (const NodeList *each = vertices[id].predecessors; each; each = each->next) {
            uint32_t candidate = lowest_above(forest, each->node, id);
            if (candidate < vertices[id].semidominator)
                vertices[id].semidominator = candidate;
        }
        vertices[id].lowest = vertices[id].semidominator;
    }
    for (uint32_t id = 1; id < forest->count; id++)
        while (vertices[id].dominator > vertices[id].semidominator)
            vertices[id].dominator = vertices[vertices[id].dominator].dominator;
}

static void rank_nodes(const Forest *forest, Dominance *nodes, uint32_t *by_rank) {
    Vertex *vertices = forest->vertices;
    for (uint32_t id = forest->count - 1; id > 0; id--)
        vertices[vertices[id].dominator].size += vertices[id].size;
    for (uint32_t id = 0; id < forest->count; id++) {
        Vertex *vertex = &vertices[id];
        uint32_t rank = id ? vertices[vertex->dominator].next_rank : 0;
        if (id)
            vertices[vertex->dominator].next_rank += vertex->size;
        vertex->next_rank = rank + 1;
        nodes[vertex->node] = (Dominance){.rank = rank, .rank_end = rank + vertex->size};
        by_rank[rank] = vertex->node;
    }
}

static void find_frontiers(const Forest *forest, Dominance *nodes) {
    const Vertex *vertices = forest->vertices;
    for (uint32_t id = 1; id < forest->count; id++) {
        const Vertex *join = &vertices[id];
        for (const NodeList *each = join->predecessors; each; each = each->next) {
            for (uint32_t above = each->node; above != join->dominator; above = vertices[above].dominator) {
                const NodeList **frontier = &nodes[vertices[above].node].frontier;
                if (*frontier && (*frontier)->node == join->node)
                    break;
                prepend(forest->arena, frontier, join->node);
            }
        }
    }
}

Dominators find_dominators(Arena *arena, const Graph *graph) {
    uint32_t count = graph->node_count;
    Forest forest = {arena, ARENA_NEW(arena, Vertex, count), 0, ARENA_NEW(arena, uint32_t, count)};
    Dominance *nodes = ARENA_NEW(arena, Dominance, count);
    uint32_t *by_rank = ARENA_NEW(arena, uint32_t, count);
    for (uint32_t node = 0; node < count; node++)
        nodes[node].rank = NO_NODE;
    search(&forest, graph);
    find_immediate_dominators(&forest);
    rank_nodes(&forest, nodes, by_rank);
    find_frontiers(&forest, nodes);
    return (Dominators){nodes, by_rank, forest.count};
}
