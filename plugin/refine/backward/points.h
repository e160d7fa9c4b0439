// Sets of values of a slice's dimensions: a box, and the relations of any domain.
#ifndef AI_PLUGIN_REFINE_BACKWARD_POINTS_H
#define AI_PLUGIN_REFINE_BACKWARD_POINTS_H

#include "plugin/refine/backward/slice.h"

typedef struct {
    Workspace space;
    BackwardSlice slice;
    uint64_t work_limit;
    bool has_given_up; // nothing that was computed may be used
} BackwardSearch;

static inline bool search_is_over(BackwardSearch *search) {
    search->has_given_up |= search->space.work > search->work_limit;
    return search->has_given_up;
}

// NULL is the empty set, wherever a pointer to these is taken or returned. Functions that take points that
// are not const change them, and return them or NULL.
typedef struct {
    Box box;
    const Relations *relations;
    Range ranges[]; // by dimension
} Points;

typedef uint32_t DimensionSet; // one bit for each
_Static_assert(SLICE_DIMENSIONS < 32, "a DimensionSet holds all dimensions");

Points *points_all(BackwardSearch *search);
Points *points_copy(BackwardSearch *search, const Points *points);
// Keeps those where `form <= 0`.
Points *points_assume(BackwardSearch *search, Points *points, const Linear *form);
Points *points_narrow(BackwardSearch *search, Points *points, Dimension dimension, Range range);
Points *points_forget(BackwardSearch *search, Points *points, DimensionSet dimensions);
Points *points_meet_box(BackwardSearch *search, Points *points, const Points *other);
Points *points_meet(BackwardSearch *search, Points *points, const Points *other);
Points *points_join(BackwardSearch *search, const Points *a, const Points *b);
// Holds both, and a chain of these is finite. Neither is empty.
Points *points_widen(BackwardSearch *search, const Points *before, const Points *after);
bool points_include(BackwardSearch *search, const Points *outer, const Points *inner);
// The points are not empty.
Range points_bound(BackwardSearch *search, const Points *points, const Linear *form);

#endif
