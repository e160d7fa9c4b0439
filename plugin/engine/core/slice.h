// The part of a function that some of its checks depend on.
#ifndef AI_PLUGIN_ENGINE_CORE_SLICE_H
#define AI_PLUGIN_ENGINE_CORE_SLICE_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// Nothing in the slice reads a variable outside it, and no path leads into it from a location outside it.
typedef struct Slice {
    bool *has_variable, *has_location;
} Slice;

// `is_target` is by site. With `targets_calls`, all that any call runs is a target too.
Slice slice_function(Arena *arena, const Function *function, const bool *is_target, bool targets_calls);
bool slice_has_operation(const Slice *slice, const Function *function, const Operation *operation);

#endif
