// A second look at the checks that judging left open.
#ifndef AI_PLUGIN_REFINE_REFINE_H
#define AI_PLUGIN_REFINE_REFINE_H

#include "plugin/engine/tally.h"

// The ladder amends the contexts' logs, and the solver their tally.
Tally refine_verdicts(Arena *arena, Parts *parts);

#endif
