// The two passes. Each result holds every state of every execution that goes on to fail the check, from its
// last entry into the slice on, so each pass may stay within the other's result.
#ifndef AI_PLUGIN_REFINE_BACKWARD_PASSES_H
#define AI_PLUGIN_REFINE_BACKWARD_PASSES_H

#include "plugin/refine/backward/faults.h"

enum { MOST_PATHS = 6 };

// What the forward pass reaches.
typedef struct {
    const Points *at_stops[SLICE_LOCATIONS];
    // By stop and incoming edge, before the phis are assigned. NULL for an entry.
    const Points **arrivals[SLICE_LOCATIONS];
    const Points *at_check;
} Reached;

// A union, at one stop.
typedef struct {
    const Points *paths[MOST_PATHS];
    uint8_t count;
    uint8_t pending; // a bit for each path that has not been followed further back
    uint8_t merges;
} Paths;

// What the backward pass finds to lead to a failure.
typedef struct {
    Paths at_stops[SLICE_LOCATIONS];
    bool reaches_entry;
    bool has_merged; // paths were joined, so another round may tell more
} Doomed;

// `doomed` is NULL in the first round.
const Reached *pass_forward(BackwardSearch *search, const Doomed *doomed);
const Doomed *pass_backward(BackwardSearch *search, const Reached *reached);

#endif
