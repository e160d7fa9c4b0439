// A variable that is only declared may be a linker script's symbol: the address of a region that is larger
// than the declaration says, and that holds other variables.
#ifndef AI_PLUGIN_STATE_MEMORY_LINKER_H
#define AI_PLUGIN_STATE_MEMORY_LINKER_H

#include "plugin/state/memory/value.h"

// An array of several elements is taken at its word. The object may be NULL.
static inline bool may_be_linker_symbol(const Object *object) {
    return object && object->is_undefined &&
           (object->element_size == 0 || object->size == UNKNOWN_SIZE ||
            object->size <= object->element_size);
}

// The pointer itself; or, if `length` bytes from it may leave the declared part of such a variable, one that
// may also point to unknown memory.
Value pointer_as_accessed(State *state, const Value *pointer, Integer length);

#endif
