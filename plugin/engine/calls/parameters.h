// The values that a context's parameters start with.
#ifndef AI_PLUGIN_ENGINE_CALLS_PARAMETERS_H
#define AI_PLUGIN_ENGINE_CALLS_PARAMETERS_H

#include "plugin/engine/core/analyzer.h"

// One for each parameter, in the state's arena.
Value *parameters_of_context(State *state, const Context *context);
void parameter_rely_on_promise(State *state, const Promise *promise, const Value *argument);

#endif
