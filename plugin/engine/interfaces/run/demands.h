// Proposing the clause that would close a check. A proposal need not be true: the runs that follow verify it.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_DEMANDS_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_DEMANDS_H

#include "plugin/engine/interfaces/run/testimony.h"

// How strongly the code suggests a proposal. Of those for one place, the strongest is taken.
typedef enum {
    WEIGHT_FIXED = 1,
    WEIGHT_CHARACTERS, // a pointer to `char` that is read past its first
    WEIGHT_NEIGHBOUR,  // the next parameter is named like a count
    WEIGHT_SCANNED,    // its characters are compared with 0
    WEIGHT_NEAR_MISS,  // the access is tied to a count, and just past it
    WEIGHT_STRING,
    WEIGHT_PROVED, // it closes the check; one more for a fitting name, and for a fitting position
} DemandWeight;

// `length` is NULL for a string.
void demand_extent(State *state, const Value *pointer, const Term *length);
void demand_span(State *state, const Value *pointer, const Value *end);
// Of the parameters and members that the term follows, apart from `except`.
void demand_range(State *state, Term term, Range allowed, const Place *except);
// What the assertions at the top of the function have established.
void demand_asserted(State *state);

#endif
