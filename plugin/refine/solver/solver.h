// The rungs of `effort=deep`: each open check gets a proof or a witness, or stays as it is.
#ifndef AI_PLUGIN_REFINE_SOLVER_SOLVER_H
#define AI_PLUGIN_REFINE_SOLVER_SOLVER_H

#include "plugin/refine/solver/settlement.h"

// Changes only the open ones among all checks. If Z3 fails, those that are not yet settled stay open.
// Returns, by site, whether a check is still open and a limit ended a query about it or kept it from being
// tried.
const bool *solver_settle(Knowledge *knowledge, const AnalysisSettings *settings, Settlement *checks,
                          size_t count);

#endif
