// Comparing pointers, which depends on how many instances their objects have.
#ifndef AI_PLUGIN_STATE_MEMORY_IDENTITY_H
#define AI_PLUGIN_STATE_MEMORY_IDENTITY_H

#include "plugin/state/memory/value.h"

// Like `pointers_share_base`, also where the bases differ only in name.
bool pointers_are_in_one_object(State *state, const Value *a, const Value *b);
// 1 or 0.
Term pointer_compare(State *state, Comparison comparison, const Value *a, const Value *b);

#endif
