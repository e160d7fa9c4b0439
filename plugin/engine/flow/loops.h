// Running an automaton in its weak topological order, and each loop to its fixpoint.
#ifndef AI_PLUGIN_ENGINE_FLOW_LOOPS_H
#define AI_PLUGIN_ENGINE_FLOW_LOOPS_H

#include "plugin/engine/flow/frame.h"

// Runs the locations from `begin` up to `end`, and each loop among them to its fixpoint.
void locations_run(const Frame *frame, LocationId begin, LocationId end);

#endif
