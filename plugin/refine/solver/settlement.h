// A check as the solver is given it, and as it gives it back.
#ifndef AI_PLUGIN_REFINE_SOLVER_SETTLEMENT_H
#define AI_PLUGIN_REFINE_SOLVER_SETTLEMENT_H

#include "plugin/refine/solver/witness/witness.h"

typedef struct {
    SiteId site;
    Rule rule;
    Verdict verdict;
    Rung rung;
    const Witness *witness; // in the knowledge's arena
} Settlement;

#endif
