// Pointers that are computed, by offsets alone, from the start of an object of the program.
#ifndef AI_PLUGIN_REFINE_BACKWARD_ADDRESSES_H
#define AI_PLUGIN_REFINE_BACKWARD_ADDRESSES_H

#include "plugin/program/cfa/cfa.h"

enum { ADDRESS_STEPS = 8 };

typedef struct {
    const Operation *steps[ADDRESS_STEPS]; // OFFSET and FIELD, from the pointer back to the root
    uint32_t step_count;
    const Variable *root; // a constant address, or the result of an allocation
    int64_t size;         // of the root's object
} Address;

// False if the pointer is of another kind, or the object's size is not a constant.
bool address_trace(const Program *program, const Function *function, VariableId pointer, Address *address);

#endif
