// What a function returns and leaves behind: found at its return, and assumed after its calls.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_GUARANTEES_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_GUARANTEES_H

#include "plugin/engine/interfaces/run/assume.h"

// The state is that of the return, and the run's `entry` holds the result too.
void guarantees_verify(State *state);
// `values` has the arguments, and gets the result.
void guarantees_assume(State *state, const Routine *callee, Value *values);

#endif
