// Hands what abstract interpretation found to the solver.
#ifndef AI_PLUGIN_ANALYSIS_DEEP_H
#define AI_PLUGIN_ANALYSIS_DEEP_H

#include "plugin/analysis/part.h"
#include "plugin/solver/solver.h"

// The witnesses live as long as the first part.
void deep_settle(const Part *parts, size_t part_count, Settlement *checks, size_t count);

#endif
