// The tests of <ctype.h> on a character of a string. Only `iscntrl` holds of the 0 that ends it.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_CHARACTERS_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_CHARACTERS_H

#include "plugin/engine/flow/frame.h"

// If the operation is such a test, as a call or as a lookup in glibc's table, returns a result that is 0
// where the character is. Otherwise returns the result as it is.
Value tie_to_character(const Frame *frame, State *state, const Operation *operation, Value result);

#endif
