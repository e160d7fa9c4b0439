// Finds the check, and the nearest locations that lead to it.
#include "plugin/refine/backward/slice.h"

#include <stdlib.h>

// Whether the check's failure is a condition on integers that can be modelled.
static bool model_check(BackwardSlice *slice, const Operation *check) {
    if (check->variant == CHECK_ACCESS)
        return slice_can_model(slice, check->b) &&
               address_trace(slice->program, slice->function, check->a, &slice->address);
    if (!slice_can_model(slice, check->a))
        return false;
    switch ((CheckKind)check->variant) {
    case CHECK_DIVISOR:
        return true;
    case CHECK_CONVERSION:
        return check->target.kind == TYPE_INTEGER && check->target.bits <= SLICE_BITS;
    case CHECK_OVERFLOW:
        return slice_can_model(slice, check->b) &&
               slice_type(slice, check->a).bits == slice_type(slice, check->b).bits;
    case CHECK_INDEX:
    case CHECK_SHIFT:
        return slice_can_model(slice, check->b);
    case CHECK_ACCESS:
    case CHECK_NOT_NULL:
    case CHECK_FLOAT_TO_INT:
    case CHECK_NOT_REACHED:
        return false;
    }
}

static bool find_check(BackwardSlice *slice, SiteId site, Rule rule) {
    const Function *function = slice->function;
    unsigned matches = 0;
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        if (edge->failed_assertion && edge->site == site) {
            matches++;
            slice->edge = edge;
            slice->position = edge->operation_count;
        }
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *operation = &edge->operations[i];
            if (operation->returns_twice)
                return false;
            if (operation->site != site)
                continue;
            matches++;
            slice->edge = edge;
            slice->position = i;
            if (operation->kind == OPERATION_CHECK && operation->rule == rule &&
                model_check(slice, operation))
                slice->check = operation;
        }
    }
    return matches == 1;
}

static void add_stop(BackwardSlice *slice, LocationId location) {
    slice->stops[slice->stop_count++] = (Stop){location, location == 0};
    slice->stop_numbers[location] = 1;
}

// Adds all predecessors or none: if one does not fit, the stop becomes an entry, and none is looked at.
static void add_predecessors(BackwardSlice *slice, uint32_t stop) {
    const Location *location = slice_location(slice, stop);
    if (slice->stop_count + location->incoming_count > SLICE_LOCATIONS) {
        slice->stops[stop].is_entry = true;
        return;
    }
    for (uint32_t i = 0; i < location->incoming_count; i++) {
        const Edge *edge = slice_incoming(slice, location, i);
        if (!edge->failed_assertion && !slice->stop_numbers[edge->source])
            add_stop(slice, edge->source);
    }
}

static int compare_stops(const void *a, const void *b) {
    const Stop *x = a, *y = b;
    return (x->location > y->location) - (x->location < y->location);
}

bool slice_choose_stops(Arena *arena, BackwardSlice *slice, SiteId site, Rule rule) {
    if (!site || !slice->function->is_defined || !find_check(slice, site, rule))
        return false;
    slice->stop_numbers = ARENA_NEW(arena, uint8_t, slice->function->location_count);
    add_stop(slice, slice->edge->source);
    for (uint32_t stop = 0; stop < slice->stop_count; stop++)
        add_predecessors(slice, stop);
    qsort(slice->stops, slice->stop_count, sizeof(Stop), compare_stops);
    for (uint32_t stop = 0; stop < slice->stop_count; stop++)
        slice->stop_numbers[slice->stops[stop].location] = (uint8_t)(stop + 1);
    return true;
}
