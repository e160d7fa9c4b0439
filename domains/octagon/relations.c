#include "domains/octagon/relations.h"

#include <string.h>

// A dense block is sought each time that the list grows past a multiple of the step.
enum { FEWEST_EDGES_FOR_A_BLOCK = 192, BLOCK_SEARCH_STEP = 64 };

Upper relations_weight(const Relations *relations, Literal a, Literal b) {
    if (!relations_may_mention(relations, literal_dimension(a)) ||
        !relations_may_mention(relations, literal_dimension(b)))
        return UNBOUNDED;
    if (relations->dense) {
        int i = dense_row(relations->dense, a), j = dense_row(relations->dense, b);
        Weight weight =
            i == NOT_DENSE || j == NOT_DENSE ? NO_WEIGHT : dense_get(relations->dense, (size_t)i, (size_t)j);
        if (weight != NO_WEIGHT || relations->count == 0)
            return weight == NO_WEIGHT ? UNBOUNDED : weight;
    }
    uint64_t key = edge_key(edge_between(a, b, 0));
    const OctagonEdge *found = relations->edges;
    for (size_t count = relations->count; count > 1; count -= count / 2)
        found += edge_key(found[count / 2]) <= key ? count / 2 : 0;
    return edge_key(*found) == key ? found->weight : UNBOUNDED;
}

static unsigned weight_length(OctagonEdge edge) {
    uint64_t magnitude = (uint64_t)(edge.weight < 0 ? ~edge.weight : edge.weight);
    return magnitude ? 64 - (unsigned)__builtin_clzll(magnitude) : 0;
}

// Small weights, as in i < n, are the ones that prove checks. Takes linear time.
static void keep_lightest(ArcList *list) {
    size_t quotas[64] = {0};
    for (size_t i = 0; i < list->count; i++)
        quotas[weight_length(list->items[i])]++;
    size_t room = EDGE_LIMIT;
    for (size_t length = 0; length < COUNT_OF(quotas); length++) {
        quotas[length] = quotas[length] < room ? quotas[length] : room;
        room -= quotas[length];
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        size_t *quota = &quotas[weight_length(list->items[i])];
        if (*quota) {
            --*quota;
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
}

bool relations_equal(const Relations *relations, const Dense *dense, ArcList sorted) {
    if (relations_count(relations) != sorted.count || relations_dense(relations) != dense)
        return false;
    return sorted.count == 0 ||
           memcmp(relations->edges, sorted.items, sorted.count * sizeof(OctagonEdge)) == 0;
}

const Relations *relations_from(Workspace *space, const Dense *dense, ArcList sorted,
                                const Relations *previous) {
    if (sorted.count >= FEWEST_EDGES_FOR_A_BLOCK &&
        sorted.count / BLOCK_SEARCH_STEP > relations_count(previous) / BLOCK_SEARCH_STEP)
        dense = dense_grow(space, dense, &sorted);
    if (sorted.count > EDGE_LIMIT)
        keep_lightest(&sorted);
    if (sorted.count == 0 && !dense)
        return NULL;
    if (relations_equal(previous, dense, sorted))
        return previous;
    Relations *relations =
        arena_allocate(space->arena, sizeof(Relations) + (sorted.count * sizeof(OctagonEdge)));
    uint64_t signature = dense ? dense->signature : 0;
    for (size_t i = 0; i < sorted.count; i++) {
        OctagonEdge edge = sorted.items[i];
        signature |= dimension_signature(literal_dimension(edge.first)) |
                     dimension_signature(literal_dimension(edge.second));
        relations->edges[i] = edge;
    }
    relations->signature = signature;
    relations->dense = dense;
    relations->count = sorted.count;
    return relations;
}

ArcList relations_edges_of(Workspace *space, const Relations *relations, Literal literal) {
    ArcList edges = {0};
    if (!relations_may_mention(relations, literal_dimension(literal)))
        return edges;
    int row = dense_row(relations->dense, literal);
    if (row != NOT_DENSE)
        dense_list_row(space, relations->dense, (size_t)row, &edges);
    for (const OctagonEdge *edge = relations->edges;
         edge < relations->edges + relations->count && edge->first <= literal; edge++)
        if (edge->first == literal || edge->second == literal)
            VECTOR_PUSH(space->scratch, edges, *edge);
    return edges;
}
