// The dense block of a value: a matrix of all edges between some dimensions, which are then not in its list.
#ifndef AI_DOMAINS_OCTAGON_DENSE_H
#define AI_DOMAINS_OCTAGON_DENSE_H

#include "domains/octagon/edges.h"
#include "domains/octagon/kernels.h"

enum { FEWEST_DENSE_DIMENSIONS = 8, MOST_DENSE_DIMENSIONS = 256, NOT_DENSE = -1 };

// Row 2k is the kth dimension, and row 2k + 1 its negation. There is no weight between the two, nor on the
// diagonal, since the box has the bounds; and none in the rows that fill the last tile.
struct Dense {
    Weight *weights;
    const Dimension *dimensions; // ascending
    uint32_t count;
    uint64_t signature;
    bool is_closed;
};

static inline size_t dense_size(const Dense *dense) {
    return row_length((2 * (size_t)dense->count) - 1);
}
static inline Literal dense_literal(const Dense *dense, size_t row) {
    return literal_of(dense->dimensions[row / 2], row % 2);
}
static inline Weight dense_get(const Dense *dense, size_t i, size_t j) {
    return i < j ? dense->weights[row_start(j) + i] : dense->weights[row_start(i) + j];
}
static inline void dense_set(Dense *dense, size_t i, size_t j, Weight weight) {
    if (j < row_length(i))
        dense->weights[row_start(i) + j] = weight;
    if (i < row_length(j))
        dense->weights[row_start(j) + i] = weight;
}
// For the vectors of the kernels.
static inline Weight term_of_upper(Upper upper) {
    return upper > WEIGHT_LIMIT ? NO_TERM : (Weight)integer_max(upper, -WEIGHT_LIMIT / 2);
}

// The literal's row, or NOT_DENSE. The block may be NULL.
int dense_row(const Dense *dense, Literal literal);
// Of one pass of a kernel.
size_t dense_work(const Dense *dense);
// With the dimensions of `like`, and weights that are not initialised.
Dense *dense_like(Workspace *space, Arena *arena, const Dense *like);
Dense *dense_copy(Workspace *space, const Dense *dense);
// The edges that the relations have between the dimensions, which ascend and must outlive the result.
Dense *dense_over(Workspace *space, Arena *arena, const Relations *relations, const Dimension *dimensions,
                  uint32_t count);
// Likewise for the dimensions of `like`, but without a copy if the relations have that block.
const Dense *dense_view(Workspace *space, const Relations *relations, const Dense *like);
// The matrix with the box's bounds, which are in the scratch arena.
Bounded dense_bounded(Workspace *space, const Dense *dense, const Box *box);
// Restores the invariant on the diagonal after a kernel.
void dense_clear_diagonal(Dense *dense);
void dense_forget(Dense *dense, size_t row);

// These append to the list: the edges of one row, and those that `other`, which may be NULL, has no place
// for.
void dense_list_row(Workspace *space, const Dense *dense, size_t row, ArcList *list);
void dense_list_outside(Workspace *space, const Dense *dense, const Dense *other, ArcList *list);
// Takes the edges that belong into the block out of the list. `*own` is NULL, or the block if it may be
// changed; a block that gains an edge is copied to there first.
void dense_absorb(Workspace *space, const Dense *dense, Dense **own, ArcList *list);

// A larger block, or the first, if enough dimensions have enough edges in the list; otherwise `dense`.
const Dense *dense_grow(Workspace *space, const Dense *dense, ArcList *list);

// Closure inside the block. Both narrow the box, and return false if no point is left.
// Adds all paths x[i] + y[j] between rows.
bool dense_connect(Workspace *space, const Dense **dense, Box *box, const Weight *x, const Weight *y);
bool dense_close(Workspace *space, const Dense **dense, Box *box);

#endif
