// What the doomed states at a slice's entries say of the inputs.
#ifndef AI_PLUGIN_ANALYSIS_BACKWARD_CONDITION_H
#define AI_PLUGIN_ANALYSIS_BACKWARD_CONDITION_H

#include "plugin/analysis/backward/passes.h"

Alternatives condition_on_inputs(Arena *arena, Search *search, const Doomed *doomed);

#endif
