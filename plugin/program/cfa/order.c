// One depth-first search gives Havlak's loop forest. Reverse postorder, with each loop's members gathered
// behind its head, is then the order that Bourdoncle's recursive decomposition would give.
#include "plugin/program/cfa/order.h"

#include <stdbool.h>

typedef struct Predecessor {
    struct Predecessor *next;
    uint32_t node;
} Predecessor;

typedef struct {
    uint32_t preorder, subtree_end; // the descendants are numbered [preorder, subtree_end)
    uint32_t edges_taken;
    Predecessor *latches, *entries; // by back edges, and by the others
    uint32_t representative;        // union-find: leads to the outermost loop found so far
    uint32_t head;                  // of the innermost loop around it, or NO_NODE
    uint32_t size;                  // itself and its loop's members
    uint32_t next_position;         // for its loop's next member
    bool is_visited;
} OrderNode;

typedef struct {
    const Graph *graph;
    OrderNode *nodes;
    uint32_t *preorder, *postorder, *stack;
    Placement *placements;
} Ordering;

static void search(Ordering *ordering) {
    const Graph *graph = ordering->graph;
    uint32_t depth = 1;
    uint32_t started = 1;
    uint32_t finished = 0;
    ordering->nodes[0].is_visited = true;
    while (depth) {
        uint32_t id = ordering->stack[depth - 1];
        OrderNode *node = &ordering->nodes[id];
        uint32_t untaken_end = graph->first_edge[id + 1] - node->edges_taken;
        if (untaken_end == graph->first_edge[id]) {
            node->subtree_end = started;
            ordering->postorder[finished++] = id;
            depth--;
            continue;
        }
        node->edges_taken++;
        uint32_t target = graph->targets[untaken_end - 1];
        if (!ordering->nodes[target].is_visited) {
            ordering->nodes[target].is_visited = true;
            ordering->nodes[target].preorder = started;
            ordering->preorder[started++] = target;
            ordering->stack[depth++] = target;
        }
    }
}

static bool descends_from(const OrderNode *node, const OrderNode *ancestor) {
    return ancestor->preorder <= node->preorder && node->preorder < ancestor->subtree_end;
}

static void classify_edges(Arena *arena, Ordering *ordering) {
    const Graph *graph = ordering->graph;
    Predecessor *links = ARENA_NEW(arena, Predecessor, graph->first_edge[graph->node_count]);
    for (uint32_t id = 0; id < graph->node_count; id++) {
        for (uint32_t edge = graph->first_edge[id]; edge < graph->first_edge[id + 1]; edge++) {
            OrderNode *target = &ordering->nodes[graph->targets[edge]];
            Predecessor **list =
                descends_from(&ordering->nodes[id], target) ? &target->latches : &target->entries;
            links[edge] = (Predecessor){*list, id};
            *list = &links[edge];
        }
    }
}

static uint32_t find(OrderNode *nodes, uint32_t id) {
    while (nodes[id].representative != id) {
        nodes[id].representative = nodes[nodes[id].representative].representative;
        id = nodes[id].representative;
    }
    return id;
}

// Makes the outermost known loop around `id` a member of the loop of `head`, and stacks it.
static void absorb(Ordering *ordering, uint32_t head, uint32_t id, uint32_t *depth) {
    uint32_t member = find(ordering->nodes, id);
    if (member == head)
        return;
    ordering->nodes[member].representative = ordering->nodes[member].head = head;
    ordering->nodes[head].size += ordering->nodes[member].size;
    if (ordering->placements[head].loop_height <= ordering->placements[member].loop_height)
        ordering->placements[head].loop_height = ordering->placements[member].loop_height + 1;
    ordering->stack[(*depth)++] = member;
}

static void collect_loop(Ordering *ordering, uint32_t id) {
    OrderNode *head = &ordering->nodes[id];
    uint32_t depth = 0;
    ordering->placements[id].loop_height = 1;
    for (const Predecessor *latch = head->latches; latch; latch = latch->next)
        absorb(ordering, id, latch->node, &depth);
    while (depth) {
        Predecessor *entry = ordering->nodes[ordering->stack[--depth]].entries;
        while (entry) {
            Predecessor *next = entry->next;
            if (descends_from(&ordering->nodes[entry->node], head)) {
                absorb(ordering, id, entry->node, &depth);
            } else { // irreducible: for the loops further out, the edge enters this one's head
                entry->next = head->entries;
                head->entries = entry;
            }
            entry = next;
        }
    }
}

static void place(Ordering *ordering, uint32_t last) {
    const Graph *graph = ordering->graph;
    uint32_t outermost_position = 0;
    for (uint32_t i = graph->node_count; i-- > 0;) {
        uint32_t id = ordering->postorder[i];
        OrderNode *node = &ordering->nodes[id];
        Placement *placement = &ordering->placements[id];
        if (id == last) {
            placement->position = graph->node_count - 1;
            continue;
        }
        uint32_t *next =
            node->head == NO_NODE ? &outermost_position : &ordering->nodes[node->head].next_position;
        placement->position = *next;
        placement->loop_end = node->latches ? *next + node->size : 0;
        node->next_position = *next + 1;
        *next += node->size;
    }
}

const Placement *order_weakly(Arena *arena, const Graph *graph, uint32_t last) {
    uint32_t count = graph->node_count;
    Ordering ordering = {
        .graph = graph,
        .nodes = ARENA_NEW(arena, OrderNode, count),
        .preorder = ARENA_NEW(arena, uint32_t, count),
        .postorder = ARENA_NEW(arena, uint32_t, count),
        .stack = ARENA_NEW(arena, uint32_t, count),
        .placements = ARENA_NEW(arena, Placement, count),
    };
    for (uint32_t id = 0; id < count; id++)
        ordering.nodes[id] = (OrderNode){.representative = id, .head = NO_NODE, .size = 1};
    search(&ordering);
    classify_edges(arena, &ordering);
    for (uint32_t i = count; i-- > 0;)
        if (ordering.nodes[ordering.preorder[i]].latches)
            collect_loop(&ordering, ordering.preorder[i]);
    place(&ordering, last);
    return ordering.placements;
}
