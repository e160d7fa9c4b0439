// The part of memory that a call can reach without an unknown pointer.
#ifndef AI_PLUGIN_ENGINE_CALLS_FOOTPRINT_H
#define AI_PLUGIN_ENGINE_CALLS_FOOTPRINT_H

#include "plugin/engine/core/analyzer.h"

typedef struct {
    Bindings inputs;        // ascending, in the arena of frames
    bool has_symbolic_size; // some object's size is a symbol, which a context cannot keep
} Footprint;

Footprint footprint_of_call(Analyzer *analyzer, State *state, const Function *callee, const Value *arguments);
// The objects that a closed context has changed when it returns in that state. In the state's arena.
Bindings footprint_outputs(State *state, const Context *context, const Value *result);
// Applies the context's outputs and effects to the caller's state.
void footprint_apply(Analyzer *analyzer, State *state, const Context *context);

#endif
