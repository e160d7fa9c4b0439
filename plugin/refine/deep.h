// Hands what abstract interpretation found to the solver.
#ifndef AI_PLUGIN_REFINE_DEEP_H
#define AI_PLUGIN_REFINE_DEEP_H

#include "plugin/refine/part.h"
#include "plugin/refine/solver/solver.h"

// The witnesses live as long as the first part.
void deep_settle(const Part *parts, size_t part_count, Settlement *checks, size_t count);

#endif
