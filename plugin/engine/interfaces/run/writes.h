// A write in a modular run: of one member, of whole structs, or of memory that no member names.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_WRITES_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_WRITES_H

#include "plugin/engine/flow/frame.h"

// A STORE, COPY, FILL or FORGET.
void run_write_operation(const Frame *frame, State *state, const Operation *operation);

#endif
