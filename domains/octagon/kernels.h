// The loops over dense matrices, in one version for each instruction set. All give the same results.
#ifndef AI_DOMAINS_OCTAGON_KERNELS_H
#define AI_DOMAINS_OCTAGON_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A matrix holds weights from -WEIGHT_LIMIT to WEIGHT_LIMIT, or NO_WEIGHT. A vector holds weights from half
// the lower limit on, or NO_TERM. So the sum of two terms is a weight, or is not below NO_WEIGHT, and the
// kernels need no test for overflow or infinity.
typedef int64_t Weight;

#define WEIGHT_LIMIT (INT64_C(1) << 59)
#define NO_WEIGHT (WEIGHT_LIMIT + 1)
#define NO_TERM (INT64_C(1) << 61)

// A matrix is symmetric, and its size a multiple of TILE. Each row is stored up to the end of the tile that
// has its diagonal, so all are whole vectors.
enum { TILE = 8 };

static inline size_t row_length(size_t row) {
    return ((row / TILE) + 1) * TILE;
}
static inline size_t row_start(size_t row) {
    return row_length(row) * ((row / TILE * (TILE / 2)) + (row % TILE));
}

// A matrix, with the upper bound of each of its literals.
typedef struct {
    const Weight *weights, *uppers;
} Bounded;

// `out` may be an input.
typedef struct {
    const char *name;
    // out[i][j] = min(in[i][j], x[i] + y[j], y[i] + x[j]): a step of closure.
    void (*relax)(Weight *out, const Weight *in, const Weight *x, const Weight *y, size_t size);
    void (*join)(Weight *out, Bounded a, Bounded b, size_t size);
    // Keeps the weights of `before` that `after` implies.
    void (*widen)(Weight *out, const Weight *before, Bounded after, size_t size);
    bool (*includes)(const Weight *outer, Bounded inner, size_t size);
} Kernels;

// The versions that this processor can run, the fastest first and the portable one last; NULL past it.
const Kernels *kernels_at(size_t index);

#endif
