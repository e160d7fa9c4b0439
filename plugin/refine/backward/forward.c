#include "plugin/refine/backward/passes.h"
#include "plugin/refine/backward/steps.h"

// The joins at a loop's head before it is widened.
enum { WIDENING_DELAY = 1 };

typedef struct {
    BackwardSearch *search;
    const BackwardSlice *slice;
    const Doomed *doomed;
    const Points *limits[SLICE_LOCATIONS]; // the hull of the doomed states, at entries and loop heads
    Reached *reached;
} ForwardPass;

static const Points *run_operations(const ForwardPass *pass, const Edge *edge, uint32_t count) {
    BackwardSearch *search = pass->search;
    const Points *start = pass->reached->at_stops[slice_stop_at(pass->slice, edge->source)];
    Points *points = points_copy(search, start);
    for (uint32_t i = 0; points && i < count; i++) {
        if (!step_matters(pass->slice, &edge->operations[i]))
            continue;
        points = points_forget(search, points, step_written(pass->slice, &edge->operations[i]));
        Cases cases = step_constrain(search, points, edge, i, false);
        points = cases.second ? points_join(search, cases.first, cases.second) : cases.first;
        // A certain overflow would refute all that follows it, which the user still wants to see checked.
        if (!points && !pass->doomed && step_cannot_overflow(edge, i))
            search->has_given_up = true;
    }
    return points;
}

static DimensionSet dead_at(const BackwardSlice *slice, LocationId location) {
    DimensionSet dead = 0;
    for (Dimension d = 1; d <= slice->dimension_count; d++)
        if (slice->axes[d].live_until < location)
            dead |= 1U << d;
    return dead;
}

static Points *assign_phis(const ForwardPass *pass, const Edge *edge, const Points *arrival) {
    BackwardSearch *search = pass->search;
    Points *points =
        points_forget(search, points_copy(search, arrival), step_written_phis(pass->slice, edge));
    return points_forget(search, step_constrain_phis(search, points, edge),
                         dead_at(pass->slice, edge->target));
}

// The join over the edges that lead forward to the stop, or over those that lead back to it.
static Points *gather(const ForwardPass *pass, uint32_t stop, bool goes_back) {
    const Location *location = slice_location(pass->slice, stop);
    Points *all = NULL;
    for (uint32_t i = 0; i < location->incoming_count; i++) {
        const Edge *edge = slice_incoming(pass->slice, location, i);
        if (edge->failed_assertion || (edge->source >= edge->target) != goes_back)
            continue;
        const Points *arrival = run_operations(pass, edge, edge->operation_count);
        pass->reached->arrivals[stop][i] = arrival;
        Points *points = assign_phis(pass, edge, arrival);
        all = all ? points_join(pass->search, all, points) : points;
    }
    return all;
}

static Points *keep_doomed(const ForwardPass *pass, uint32_t stop, Points *points) {
    if (pass->doomed && !pass->doomed->at_stops[stop].count)
        return NULL;
    return pass->limits[stop] ? points_meet(pass->search, points, pass->limits[stop]) : points;
}

static void run_stops(const ForwardPass *pass, uint32_t begin, uint32_t end);

// Returns the stop after the loop.
static uint32_t run_loop(const ForwardPass *pass, uint32_t head) {
    BackwardSearch *search = pass->search;
    uint32_t end = head + 1;
    while (end < pass->slice->stop_count &&
           pass->slice->stops[end].location < slice_location(pass->slice, head)->loop_end)
        end++;
    const Points *entering = keep_doomed(pass, head, gather(pass, head, false));
    const Points **invariant = &pass->reached->at_stops[head];
    *invariant = entering;
    for (unsigned round = 0; !search_is_over(search); round++) {
        run_stops(pass, head + 1, end);
        const Points *next = points_join(search, entering, keep_doomed(pass, head, gather(pass, head, true)));
        if (!points_include(search, *invariant, next)) {
            *invariant = round < WIDENING_DELAY || !*invariant ? points_join(search, *invariant, next)
                                                               : points_widen(search, *invariant, next);
            continue;
        }
        // One step of narrowing.
        if (!points_include(search, next, *invariant)) {
            *invariant = next;
            run_stops(pass, head + 1, end);
        }
        break;
    }
    return end;
}

static void run_stops(const ForwardPass *pass, uint32_t begin, uint32_t end) {
    for (uint32_t stop = begin; stop < end && !search_is_over(pass->search);) {
        bool is_entry = pass->slice->stops[stop].is_entry;
        if (!is_entry && slice_location(pass->slice, stop)->loop_end) {
            stop = run_loop(pass, stop);
            continue;
        }
        Points *points = is_entry ? points_all(pass->search) : gather(pass, stop, false);
        pass->reached->at_stops[stop] = keep_doomed(pass, stop, points);
        stop++;
    }
}

// Like a certain overflow, an assertion that never holds must not hide what follows it.
static bool has_hopeless_assertion(const ForwardPass *pass, uint32_t stop) {
    const Location *location = slice_location(pass->slice, stop);
    for (uint32_t i = 0; !pass->reached->at_stops[stop] && i < location->incoming_count; i++) {
        const Edge *edge = slice_incoming(pass->slice, location, i);
        if (edge->failed_assertion && (!pass->slice->stop_numbers[edge->source] ||
                                       pass->reached->at_stops[slice_stop_at(pass->slice, edge->source)]))
            return true;
    }
    return false;
}

static void prepare_stop(ForwardPass *pass, uint32_t stop) {
    const Location *location = slice_location(pass->slice, stop);
    bool is_entry = pass->slice->stops[stop].is_entry;
    if (!is_entry)
        pass->reached->arrivals[stop] =
            ARENA_NEW(pass->search->space.arena, const Points *, location->incoming_count);
    if (!pass->doomed || !(is_entry || location->loop_end))
        return;
    const Paths *paths = &pass->doomed->at_stops[stop];
    for (unsigned i = 0; i < paths->count; i++)
        pass->limits[stop] = points_join(pass->search, pass->limits[stop], paths->paths[i]);
}

const Reached *pass_forward(BackwardSearch *search, const Doomed *doomed) {
    const BackwardSlice *slice = &search->slice;
    ForwardPass pass = {search, slice, doomed, {0}, ARENA_NEW(search->space.arena, Reached, 1)};
    for (uint32_t stop = 0; stop < slice->stop_count; stop++)
        prepare_stop(&pass, stop);
    run_stops(&pass, 0, slice->stop_count);
    pass.reached->at_check = run_operations(&pass, slice->edge, slice->position);
    for (uint32_t stop = 0; !doomed && stop < slice->stop_count; stop++)
        search->has_given_up |= has_hopeless_assertion(&pass, stop);
    return pass.reached;
}
