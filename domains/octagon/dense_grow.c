// Choosing the dimensions of the dense block.
#include "domains/octagon/dense.h"

#include <stdlib.h>
#include <string.h>

// A dimension needs this many edges to be in a block, and one for every second dimension there.
enum { FEWEST_EDGES = 24 };

typedef struct {
    Dimension dimension;
    uint32_t edge_count;
} Degree;

typedef VECTOR(Degree) Degrees;

// By open addressing, in a table that is never full. The busiest dimensions fill it first, if any do.
static Degrees count_degrees(Workspace *space, ArcList list) {
    enum { SLOTS = 4 * MOST_DENSE_DIMENSIONS };
    Degrees degrees = {ARENA_NEW(space->scratch, Degree, SLOTS), 0, SLOTS};
    for (size_t i = 0; i < 2 * list.count && degrees.count + 1 < SLOTS; i++) {
        Dimension dimension = literal_dimension(i % 2 ? list.items[i / 2].first : list.items[i / 2].second);
        size_t slot = dimension % SLOTS;
        while (degrees.items[slot].dimension && degrees.items[slot].dimension != dimension)
            slot = (slot + 1) % SLOTS;
        degrees.count += !degrees.items[slot].dimension;
        degrees.items[slot] = (Degree){dimension, degrees.items[slot].edge_count + 1};
    }
    degrees.count = 0;
    for (size_t slot = 0; slot < SLOTS; slot++)
        if (degrees.items[slot].edge_count >= FEWEST_EDGES)
            degrees.items[degrees.count++] = degrees.items[slot];
    space->work += list.count;
    return degrees;
}

static int compare_degrees(const void *a, const void *b) {
    const Degree *x = a, *y = b;
    if (x->edge_count != y->edge_count)
        return x->edge_count > y->edge_count ? -1 : 1;
    return (x->dimension > y->dimension) - (x->dimension < y->dimension);
}

static int compare_dimensions(const void *a, const void *b) {
    Dimension x = *(const Dimension *)a, y = *(const Dimension *)b;
    return (x > y) - (x < y);
}

const Dense *dense_grow(Workspace *space, const Dense *dense, ArcList *list) {
    Degrees degrees = count_degrees(space, *list);
    qsort(degrees.items, degrees.count, sizeof(Degree), compare_degrees);
    Dimension dimensions[MOST_DENSE_DIMENSIONS];
    uint32_t old_count = dense ? dense->count : 0, count = old_count;
    if (dense)
        memcpy(dimensions, dense->dimensions, count * sizeof(Dimension));
    for (size_t i = 0; i < degrees.count && count < MOST_DENSE_DIMENSIONS; i++)
        if (2 * degrees.items[i].edge_count >= count &&
            dense_row(dense, literal_of(degrees.items[i].dimension, false)) == NOT_DENSE)
            dimensions[count++] = degrees.items[i].dimension;
    if (count == old_count || count < FEWEST_DENSE_DIMENSIONS)
        return dense;
    qsort(dimensions, count, sizeof(Dimension), compare_dimensions);
    Dense *grown = dense_over(space, space->arena, &(Relations){.dense = dense},
                              arena_copy(space->arena, dimensions, count * sizeof(Dimension)), count);
    dense_absorb(space, grown, &grown, list);
    return grown;
}
