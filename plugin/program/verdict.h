// What can be said of a check, and by which means.
#ifndef AI_PLUGIN_PROGRAM_VERDICT_H
#define AI_PLUGIN_PROGRAM_VERDICT_H

#include "plugin/program/cfa/source.h"

// In ascending order of severity.
typedef enum {
    VERDICT_UNREACHABLE,
    VERDICT_PROVED,
    VERDICT_UNPROVED,
    VERDICT_WARNING,
    VERDICT_ERROR,
    VERDICT_COUNT,
} Verdict;

// The means of proof, in the order in which they are tried.
typedef enum {
    RUNG_BASE,
    RUNG_POLYHEDRA,
    RUNG_BACKWARD,
    RUNG_UNROLLING,
    RUNG_DECISION_TREES,
    RUNG_SYMBOLIC, // this and the next two are the solver's
    RUNG_REFINEMENT,
    RUNG_LEAST_INVARIANTS,
    RUNG_INTERFACES,
    RUNG_COUNT
} Rung;

#endif
