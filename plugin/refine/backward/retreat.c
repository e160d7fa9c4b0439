// The backward pass, which follows a few paths separately.
#include "plugin/refine/backward/passes.h"
#include "plugin/refine/backward/steps.h"

// At a loop's head, each separate path costs another trip through the loop.
enum { MOST_PATHS_AT_HEAD = 3, SPLITS_PER_EDGE = 2, WIDENING_DELAY = 1 };

typedef struct {
    BackwardSearch *search;
    const BackwardSlice *slice;
    const Reached *reached;
    Doomed *doomed;
} BackwardPass;

// The path that a join with the points is likely to blur least.
static unsigned nearest_path(const BackwardSlice *slice, const Paths *paths, const Points *points) {
    unsigned nearest = 0, least = UINT32_MAX;
    for (unsigned i = 0; i < paths->count; i++) {
        unsigned distance = 0;
        for (Dimension d = 1; d <= slice->dimension_count; d++) {
            Range a = paths->paths[i]->ranges[d], b = points->ranges[d];
            distance += (a.low != b.low) + (a.high != b.high) + range_is_empty(range_meet(a, b));
        }
        if (distance <= least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static void add_path(const BackwardPass *pass, uint32_t stop, const Points *points) {
    BackwardSearch *search = pass->search;
    Paths *paths = &pass->doomed->at_stops[stop];
    bool is_entry = pass->slice->stops[stop].is_entry;
    bool is_head = !is_entry && slice_location(pass->slice, stop)->loop_end;
    for (unsigned i = 0; i < paths->count; i++)
        if (points_include(search, paths->paths[i], points))
            return;
    unsigned slot = 0;
    while (slot < paths->count && (is_head || !points_include(search, points, paths->paths[slot])))
        slot++;
    if (slot == (is_head ? MOST_PATHS_AT_HEAD : MOST_PATHS)) {
        slot = nearest_path(pass->slice, paths, points);
        bool widens = is_head && paths->merges >= WIDENING_DELAY;
        points = (widens ? points_widen : points_join)(search, paths->paths[slot], points);
        paths->merges += is_head && !widens;
        pass->doomed->has_merged = true;
    }
    paths->count += slot == paths->count;
    paths->paths[slot] = points;
    paths->pending |= (uint8_t)(!is_entry << slot);
    pass->doomed->reaches_entry |= is_entry;
}

// Takes the points back over the first `count` operations of the edge.
static void undo_operations(const BackwardPass *pass, const Edge *edge, uint32_t count, Points *points,
                            unsigned splits) {
    BackwardSearch *search = pass->search;
    while (points && count--) {
        if (!step_matters(pass->slice, &edge->operations[count]))
            continue;
        Cases cases = step_constrain(search, points, edge, count, splits > 0);
        DimensionSet written = step_written(pass->slice, &edge->operations[count]);
        Points *other = points_forget(search, cases.second, written);
        points = points_forget(search, cases.first, written);
        if (points && other && splits)
            undo_operations(pass, edge, count, other, --splits);
        else if (other)
            points = points_join(search, points, other);
    }
    if (points)
        add_path(pass, slice_stop_at(pass->slice, edge->source), points);
}

static void leave_stop(const BackwardPass *pass, uint32_t stop, const Points *path) {
    BackwardSearch *search = pass->search;
    const Location *location = slice_location(pass->slice, stop);
    for (uint32_t i = 0; i < location->incoming_count && !search_is_over(search); i++) {
        const Edge *edge = slice_incoming(pass->slice, location, i);
        const Points *arrival = pass->reached->arrivals[stop][i];
        if (!arrival)
            continue;
        Points *points = step_constrain_phis(search, points_copy(search, path), edge);
        points = points_forget(search, points, step_written_phis(pass->slice, edge));
        // Where no paths meet, the forward pass lost next to no relations, so the points have them already.
        points = (location->incoming_count > 1 ? points_meet : points_meet_box)(search, points, arrival);
        undo_operations(pass, edge, edge->operation_count, points, SPLITS_PER_EDGE);
    }
}

// Takes the last stop first, so that a loop is stable before anything leaves it.
static bool follow_next_path(const BackwardPass *pass) {
    for (uint32_t stop = pass->slice->stop_count; stop--;) {
        Paths *paths = &pass->doomed->at_stops[stop];
        if (!paths->pending)
            continue;
        unsigned slot = (unsigned)__builtin_ctz(paths->pending);
        paths->pending &= (uint8_t)(paths->pending - 1);
        leave_stop(pass, stop, paths->paths[slot]);
        return true;
    }
    return false;
}

const Doomed *pass_backward(BackwardSearch *search, const Reached *reached) {
    const BackwardSlice *slice = &search->slice;
    BackwardPass pass = {search, slice, reached, ARENA_NEW(search->space.arena, Doomed, 1)};
    PointsList faults = faults_among(search, reached->at_check);
    for (size_t i = 0; i < faults.count; i++)
        undo_operations(&pass, slice->edge, slice->position, faults.items[i], SPLITS_PER_EDGE);
    while (!search_is_over(search) && follow_next_path(&pass))
        search->space.work++;
    return pass.doomed;
}
