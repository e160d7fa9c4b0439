// The abstract semantics of one operation.
#ifndef AI_PLUGIN_ENGINE_FLOW_OPERATIONS_H
#define AI_PLUGIN_ENGINE_FLOW_OPERATIONS_H

#include "plugin/engine/flow/frame.h"

void operation_run(const Frame *frame, State *state, const Operation *operation);
// Without the overlay. Returns the result, and leaves it to the caller to write it.
Value operation_evaluate(const Frame *frame, State *state, const Operation *operation);
Value assignment_evaluate(const Frame *frame, State *state, const Operation *operation);

#endif
