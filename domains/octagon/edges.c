#include "domains/octagon/edges.h"

#include <string.h>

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
