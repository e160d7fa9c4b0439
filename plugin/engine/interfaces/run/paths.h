// What a function may require of a member that it reaches from a parameter, where the struct has no invariant
// that says as much.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_PATHS_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_PATHS_H

#include "plugin/engine/interfaces/run/testimony.h"

// `address` is that of the path's last member, and `pointer` was just loaded from there.
void assume_path(State *state, const Value *address, const MemberPath *path, Value *pointer);

#endif
