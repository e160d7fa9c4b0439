#include "plugin/refine/backward/points.h"

static Range read_range(const Box *box, Dimension dimension) {
    return ((const Points *)box)->ranges[dimension];
}

static bool narrow_range(Box *box, Dimension dimension, Range range) {
    Range narrowed = range_meet(read_range(box, dimension), range);
    if (range_is_empty(narrowed))
        return false;
    ((Points *)box)->ranges[dimension] = narrowed;
    return true;
}

// Only `assume` writes to a box.
static Shape shape_of(const Points *points) {
    return (Shape){points->relations, (Box *)&points->box};
}

static size_t size_of_points(const BackwardSearch *search) {
    return sizeof(Points) + (search->slice.dimension_count + 1) * sizeof(Range);
}

Points *points_all(BackwardSearch *search) {
    Points *points = arena_allocate(search->space.arena, size_of_points(search));
    points->box = (Box){read_range, narrow_range};
    points->relations = NULL;
    for (Dimension d = 0; d <= search->slice.dimension_count; d++)
        points->ranges[d] = search->slice.axes[d].universe;
    return points;
}

Points *points_copy(BackwardSearch *search, const Points *points) {
    search->space.work++;
    return points ? arena_copy(search->space.arena, points, size_of_points(search)) : NULL;
}

Points *points_assume(BackwardSearch *search, Points *points, const Linear *form) {
    if (!points || form->count == 0)
        return form->constant <= 0 ? points : NULL;
    Shape shape = shape_of(points);
    if (!search->space.domain->assume(&search->space, &shape, form))
        return NULL;
    points->relations = shape.relations;
    return points;
}

Points *points_narrow(BackwardSearch *search, Points *points, Dimension dimension, Range range) {
    if (!points || range_is_empty(range_meet(points->ranges[dimension], range)))
        return NULL;
    if (range.low > points->ranges[dimension].low)
        points = points_assume(search, points, &(Linear){range.low, {-1}, {dimension}, 1});
    if (points && range.high < points->ranges[dimension].high)
        points = points_assume(search, points, &(Linear){-range.high, {1}, {dimension}, 1});
    return points;
}

static bool is_outside(void *set, Dimension dimension) {
    return !(*(const DimensionSet *)set >> dimension & 1);
}

Points *points_forget(BackwardSearch *search, Points *points, DimensionSet dimensions) {
    if (!points || !dimensions)
        return points;
    if (points->relations)
        points->relations =
            search->space.domain->project(&search->space, shape_of(points), is_outside, &dimensions);
    for (Dimension d = 1; d <= search->slice.dimension_count; d++)
        if (!is_outside(&dimensions, d))
            points->ranges[d] = search->slice.axes[d].universe;
    return points;
}

Points *points_meet_box(BackwardSearch *search, Points *points, const Points *other) {
    if (!other)
        return NULL;
    for (Dimension d = 1; points && d <= search->slice.dimension_count; d++)
        if (!range_includes(other->ranges[d], points->ranges[d]))
            points = points_narrow(search, points, d, other->ranges[d]);
    return points;
}

typedef struct {
    BackwardSearch *search;
    Points *points;
} PointMeet;

static bool add_constraint(void *context, const Linear *form) {
    PointMeet *meeting = context;
    meeting->points = points_assume(meeting->search, meeting->points, form);
    return meeting->points != NULL;
}

Points *points_meet(BackwardSearch *search, Points *points, const Points *other) {
    PointMeet meeting = {search, points_meet_box(search, points, other)};
    if (meeting.points && other->relations)
        search->space.domain->each_constraint(other->relations, points->relations, add_constraint, &meeting);
    return meeting.points;
}

Points *points_join(BackwardSearch *search, const Points *a, const Points *b) {
    Points *joined = points_copy(search, a ? a : b);
    if (!a || !b)
        return joined;
    Dimension varying[SLICE_DIMENSIONS];
    size_t count = 0;
    for (Dimension d = 1; d <= search->slice.dimension_count; d++) {
        Range universe = search->slice.axes[d].universe;
        joined->ranges[d] = range_join(a->ranges[d], b->ranges[d]);
        // A side that knows nothing of a dimension implies no useful relation of it.
        if (!range_equal(a->ranges[d], b->ranges[d]) && !range_equal(a->ranges[d], universe) &&
            !range_equal(b->ranges[d], universe))
            varying[count++] = d;
    }
    joined->relations = search->space.domain->join(&search->space, shape_of(a), shape_of(b), varying, count);
    return joined;
}

Points *points_widen(BackwardSearch *search, const Points *before, const Points *after) {
    Points *widened = points_join(search, before, after);
    widened->relations = search->space.domain->widen(&search->space, shape_of(before), shape_of(widened));
    for (Dimension d = 1; d <= search->slice.dimension_count; d++) {
        Range *range = &widened->ranges[d], universe = search->slice.axes[d].universe;
        // The sign decides whether the two views of a value agree, so it is given up last.
        if (range->low < before->ranges[d].low)
            range->low = range->low >= 0 ? integer_max(universe.low, 0) : universe.low;
        if (range->high > before->ranges[d].high)
            range->high = universe.high;
    }
    return widened;
}

bool points_include(BackwardSearch *search, const Points *outer, const Points *inner) {
    if (!outer || !inner)
        return !inner;
    for (Dimension d = 1; d <= search->slice.dimension_count; d++)
        if (!range_includes(outer->ranges[d], inner->ranges[d]))
            return false;
    return !outer->relations ||
           search->space.domain->includes(&search->space, outer->relations, shape_of(inner));
}

Range points_bound(BackwardSearch *search, const Points *points, const Linear *form) {
    return form->count ? search->space.domain->bound(&search->space, shape_of(points), form)
                       : range_point(form->constant);
}
