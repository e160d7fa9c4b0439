#include "domains/octagon/dense.h"

#include <string.h>

// A dense block is sought each time that the list grows past a multiple of the step.
enum { FEWEST_EDGES_FOR_A_BLOCK = 192, BLOCK_SEARCH_STEP = 64 };

static OctagonEdge edge_between(Literal a, Literal b, int64_t weight) {
    return a < b ? (OctagonEdge){a, b, weight} : (OctagonEdge){b, a, weight};
}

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

void edges_propose(Workspace *space, ArcList *list, Literal a, Literal b, Upper weight) {
    if (weight <= INT64_MAX && list->count < PROPOSAL_LIMIT)
        VECTOR_PUSH(space->scratch, *list, edge_between(a, b, (int64_t)integer_max(weight, INT64_MIN)));
}

ArcList edges_reserve(Workspace *space, size_t capacity) {
    return (ArcList){arena_allocate(space->scratch, capacity * sizeof(OctagonEdge)), 0, capacity};
}

// Both inputs are sorted and free of repeated keys, and so is the output. Returns its length.
static size_t merge(const OctagonEdge *a, size_t a_count, const OctagonEdge *b, size_t b_count,
                    OctagonEdge *output) {
    size_t i = 0;
    size_t j = 0;
    size_t count = 0;
    while (i < a_count && j < b_count) {
        uint64_t a_key = edge_key(a[i]);
        uint64_t b_key = edge_key(b[j]);
        output[count++] = a_key < b_key || (a_key == b_key && a[i].weight < b[j].weight) ? a[i] : b[j];
        i += a_key <= b_key;
        j += b_key <= a_key;
    }
    while (i < a_count)
        output[count++] = a[i++];
    while (j < b_count)
        output[count++] = b[j++];
    return count;
}

// Sorts in place and removes repeated keys. `spare` has room for all. Returns the new length.
static size_t sort(OctagonEdge *edges, size_t count, OctagonEdge *spare) {
    size_t ordered = 1;
    while (ordered < count && edge_key(edges[ordered - 1]) < edge_key(edges[ordered]))
        ordered++;
    if (ordered >= count)
        return count;
    size_t middle = count / 2;
    size_t left = sort(edges, middle, spare);
    size_t right = sort(edges + middle, count - middle, spare);
    count = merge(edges, left, edges + middle, right, spare);
    memcpy(edges, spare, count * sizeof(OctagonEdge));
    return count;
}

ArcList edges_merge(Workspace *space, const OctagonEdge *sorted, size_t count, ArcList proposals) {
    ArcList result = edges_reserve(space, count + proposals.count);
    size_t distinct = sort(proposals.items, proposals.count, result.items);
    result.count = merge(sorted, count, proposals.items, distinct, result.items);
    space->work += count + proposals.count;
    return result;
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
