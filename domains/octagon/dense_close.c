// Closure inside the dense block. As in the list, a path through a bound is left to the box.
#include "domains/octagon/dense.h"

// A path from a literal to itself bounds it, and one to its negation may contradict.
static bool settle_diagonal(Dense *dense, Box *box) {
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++) {
        Weight twice = dense_get(dense, i, i);
        if (dense_get(dense, i, i ^ 1) < 0 ||
            (twice != NO_WEIGHT && !box_lower(box, dense_literal(dense, i), integer_floor_divide(twice, 2))))
            return false;
    }
    dense_clear_diagonal(dense);
    return true;
}

bool dense_connect(Workspace *space, const Dense **dense, Box *box, const Weight *x, const Weight *y) {
    Dense *connected = dense_like(space, space->arena, *dense);
    kernels_at(0)->relax(connected->weights, (*dense)->weights, x, y, dense_size(connected));
    *dense = connected;
    return settle_diagonal(connected, box);
}

static void read_row(const Dense *dense, size_t row, Weight *terms) {
    for (size_t i = 0; i < dense_size(dense); i++)
        terms[i] = term_of_upper(dense_get(dense, row, i));
    terms[row] = terms[row ^ 1] = NO_TERM;
}

// One pass suffices, since the edges are closed.
static bool spread_bounds(Workspace *space, const Dense *dense, Box *box) {
    const Weight *uppers = dense_bounded(space, dense, box).uppers;
    for (size_t i = 0; i < 2 * (size_t)dense->count; i++) {
        Weight best = NO_WEIGHT;
        for (size_t j = 0; j < 2 * (size_t)dense->count; j++) {
            Weight weight = dense_get(dense, i, j);
            if (weight != NO_WEIGHT && weight + uppers[j ^ 1] < best)
                best = weight + uppers[j ^ 1];
        }
        if (best != NO_WEIGHT && !box_lower(box, dense_literal(dense, i), best))
            return false;
    }
    return true;
}

// Floyd and Warshall's algorithm, with both literals of a dimension in one step.
bool dense_close(Workspace *space, const Dense **dense, Box *box) {
    Dense *closed = dense_copy(space, *dense);
    const Kernels *kernels = kernels_at(0);
    Weight x[2 * MOST_DENSE_DIMENSIONS], y[2 * MOST_DENSE_DIMENSIONS];
    for (size_t k = 0; k < closed->count; k++) {
        read_row(closed, 2 * k, x);
        read_row(closed, (2 * k) + 1, y);
        kernels->relax(closed->weights, closed->weights, x, y, dense_size(closed));
    }
    space->work += closed->count * dense_work(closed);
    closed->is_closed = true;
    *dense = closed;
    return settle_diagonal(closed, box) && spread_bounds(space, closed, box);
}
