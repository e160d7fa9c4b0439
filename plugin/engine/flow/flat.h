// The last resort for a function that has passed a ceiling: one pass, whose cost is linear in its size.
//
// All objects are exposed first, so the globals' invariants say that any global may hold anything. No state
// then needs to hold memory from one operation to the next, and no two are ever merged: where paths meet,
// only what each symbol's definition says is left. Every check is still judged, and every callee still
// analysed.
#ifndef AI_PLUGIN_ENGINE_FLOW_FLAT_H
#define AI_PLUGIN_ENGINE_FLOW_FLAT_H

#include "plugin/engine/flow/frame.h"

State flat_blank_state(const Frame *frame);
Value flat_any_value(const Frame *frame, State *state, VariableId id);
void flat_forget_phis(const Frame *frame, LocationId id, Path *path);
// Makes the path cover all that may reach the location.
void flat_cover_all_paths(const Frame *frame, LocationId id, Path *path);
// Drops the memory of the state, after an operation with that result, or with 0.
void flat_drop_memory(const Frame *frame, State *state, VariableId result);

#endif
