// Running a function from its entry to its exit.
#ifndef AI_PLUGIN_ENGINE_FLOW_FUNCTION_H
#define AI_PLUGIN_ENGINE_FLOW_FUNCTION_H

#include "plugin/engine/flow/frame.h"

// Runs the function on one value for each parameter, and leaves the state in which it returns.
Value function_run(Analyzer *analyzer, const Function *function, State *state, const Value *arguments);

#endif
