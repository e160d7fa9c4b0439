// Finds each `ai_assume` that can never hold, since all that follows one is proved for no reason. The macro
// calls a function that never returns on the path where its condition is false.
#ifndef AI_PLUGIN_ENGINE_CHECKS_ASSUMPTIONS_H
#define AI_PLUGIN_ENGINE_CHECKS_ASSUMPTIONS_H

#include "plugin/engine/core/analyzer.h"

// For each call that a path reaches.
void assumptions_note_reached(Analyzer *analyzer, const Function *function, const Operation *call);
// For each location that a path reaches.
void assumptions_note_passed(Analyzer *analyzer, const Function *function, LocationId id);

#endif
