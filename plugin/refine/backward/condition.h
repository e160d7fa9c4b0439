// What the doomed states at a slice's entries say of the inputs.
#ifndef AI_PLUGIN_REFINE_BACKWARD_CONDITION_H
#define AI_PLUGIN_REFINE_BACKWARD_CONDITION_H

#include "plugin/refine/backward/passes.h"

Alternatives condition_on_inputs(Arena *arena, BackwardSearch *search, const Doomed *doomed);

#endif
