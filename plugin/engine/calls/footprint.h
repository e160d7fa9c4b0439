// The part of memory that a call can reach without an unknown pointer.
#ifndef AI_PLUGIN_ENGINE_CALLS_FOOTPRINT_H
#define AI_PLUGIN_ENGINE_CALLS_FOOTPRINT_H

#include "plugin/engine/core/analyzer.h"

typedef struct {
    Bindings inputs;        // ascending, in the arena of frames
    bool has_symbolic_size; // some object's size is lost in them
} Footprint;

Footprint footprint_of_call(Analyzer *analyzer, State *state, const Function *callee, const Value *arguments);
// What the state in which a closed context returns has changed, in the state's arena.
Bindings footprint_outputs(State *state, const Context *context, const Value *result);
// Brings the caller's state to that after the call.
void footprint_apply(Analyzer *analyzer, State *state, const Context *context);

#endif
