// Rewrites locals as SSA values.
#ifndef AI_PLUGIN_FRONTEND_LOWER_SSA_H
#define AI_PLUGIN_FRONTEND_LOWER_SSA_H

#include "plugin/frontend/lower/lowering.h"

typedef struct {
    LLVMValueRef alloca;
    const Declaration *declaration; // or NULL
    uint32_t number;                // among the function's locals
    bool is_promoted;
} Local;

// A load or a store of a promoted local. At any other instruction the local becomes uninitialised.
typedef struct {
    LLVMValueRef instruction;
    const Local *local;
} LocalEvent;

typedef VECTOR(LocalEvent) Events;

// The events are in layout order, and each local's first is its alloca. Replaces all uses of the loads, and
// leaves the events' instructions for the caller to erase.
void rewrite_as_ssa(Lowering *lowering, LLVMValueRef function, const Events *events, size_t local_count);

#endif
