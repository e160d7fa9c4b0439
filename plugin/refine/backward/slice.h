// The locations and variables that the analysis of one check looks at.
#ifndef AI_PLUGIN_REFINE_BACKWARD_SLICE_H
#define AI_PLUGIN_REFINE_BACKWARD_SLICE_H

#include "plugin/refine/backward/addresses.h"
#include "plugin/refine/backward/query.h"

enum { SLICE_DIMENSIONS = 20, SLICE_LOCATIONS = 64, SLICE_BITS = 64 };

// A dimension is its variable's value in the view that the type prefers.
typedef struct {
    Range universe;
    VariableId variable;
    LocationId live_until;
    bool is_input; // assigned at most once, so it is treated as if it were chosen at the start
} Axis;

typedef struct {
    LocationId location;
    bool is_entry; // executions come here from outside the slice, in any state
} Stop;

typedef struct {
    const Program *program;
    const Function *function;
    const Interval *values;
    bool keeps_inputs;

    // The check comes after the first `position` operations of the edge.
    const Edge *edge;
    uint32_t position;
    const Operation *check; // NULL if every state there counts as failing
    Address address;        // if it checks an access

    Stop stops[SLICE_LOCATIONS]; // ascending
    uint32_t stop_count;
    uint8_t *stop_numbers; // by location, from 1; 0 outside the slice

    Axis axes[SLICE_DIMENSIONS + 1]; // by dimension
    uint32_t dimension_count;
    uint8_t *dimensions; // by variable; 0 outside the slice
} BackwardSlice;

// a `comparison` b
typedef struct {
    Comparison comparison;
    VariableId a, b;
} BackwardTest;

// Fills in the check and the stops. False if the site has no place in an automaton, or if control can flow
// where there is no edge.
bool slice_choose_stops(Arena *arena, BackwardSlice *slice, SiteId site, Rule rule);
void slice_choose_dimensions(Arena *arena, BackwardSlice *slice);

// Whether the variable is an integer of at most SLICE_BITS.
bool slice_can_model(const BackwardSlice *slice, VariableId variable);
// All that the variable can be, anywhere. It can be modelled.
Interval slice_values(const BackwardSlice *slice, VariableId variable);
// The comparison that holds if the one that defines `truth` has that outcome; false if none defines it.
// In SSA form its operands cannot change between the definition and a use.
bool slice_test_behind(const BackwardSlice *slice, VariableId truth, bool outcome, BackwardTest *test);
// Likewise for the outcome that an assumption asks for.
bool slice_test_of_branch(const BackwardSlice *slice, const Operation *assumption, BackwardTest *test);

static inline Type slice_type(const BackwardSlice *slice, VariableId variable) {
    return slice->function->variables[variable].type;
}
static inline const Location *slice_location(const BackwardSlice *slice, uint32_t stop) {
    return &slice->function->locations[slice->stops[stop].location];
}
// The location is in the slice.
static inline uint32_t slice_stop_at(const BackwardSlice *slice, LocationId location) {
    return slice->stop_numbers[location] - 1U;
}
static inline const Edge *slice_incoming(const BackwardSlice *slice, const Location *location,
                                         uint32_t index) {
    return &slice->function->edges[location->incoming[index]];
}

#endif
