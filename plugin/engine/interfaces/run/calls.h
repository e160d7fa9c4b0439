// A call in a modular run: the callee's requirements are verified, and its conduct and guarantees stand in
// for its body.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_CALLS_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_CALLS_H

#include "plugin/engine/core/call.h"

CallRunner modular_call;

#endif
