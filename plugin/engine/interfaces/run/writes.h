// Writes other than the store of one member: of whole structs, and of memory that no member names.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_WRITES_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_WRITES_H

#include "plugin/engine/flow/frame.h"
#include "plugin/engine/interfaces/run/testimony.h"

// A STORE, COPY, FILL or FORGET.
void run_write_operation(const Frame *frame, State *state, const Operation *operation);
void observe_write(State *state, const ObservedWrite *write);
void observe_free(State *state, const Value *pointer);
void observe_unknown_code(State *state);
// Forgets the members that stores with this history may have changed, where other code can reach them.
void forget_after_raw_stores(State *state, const BitSet *history);
// Verifies the invariants of the record against what its block holds.
void verify_in_memory(State *state, const Value *start, RecordId record);

#endif
