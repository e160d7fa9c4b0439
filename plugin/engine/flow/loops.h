// The fixpoint of a loop.
#ifndef AI_PLUGIN_ENGINE_FLOW_LOOPS_H
#define AI_PLUGIN_ENGINE_FLOW_LOOPS_H

#include "plugin/engine/flow/frame.h"

// Returns the location to go on with. That is the one after the loop; or, if the loop is treated coarsely,
// the one after its head, since one pass from a head that assumes nothing is a fixpoint already.
LocationId loop_run(const Frame *frame, LocationId head);

#endif
