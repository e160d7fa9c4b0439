// Hands what abstract interpretation found to the solver.
#ifndef AI_PLUGIN_REFINE_DEEP_H
#define AI_PLUGIN_REFINE_DEEP_H

#include "plugin/engine/tally.h"

// Amends the open checks with proofs and witnesses, which live as long as the tally.
void deep_settle(const Parts *parts, Tally *tally);

#endif
