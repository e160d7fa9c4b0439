// One activation of a function: its registers, and the state that last crossed each edge.
//
// The registers are no part of a state. In SSA form and in weak topological order, a pass over the
// automaton writes each before any path reads it, and what a path learns about one is kept by its symbols.
#ifndef AI_PLUGIN_ENGINE_FLOW_FRAME_H
#define AI_PLUGIN_ENGINE_FLOW_FRAME_H

#include "plugin/engine/core/analyzer.h"
#include "plugin/engine/core/slice.h"
#include "plugin/state/memory/merge_states.h"

typedef struct Frame {
    Analyzer *analyzer;
    const Function *function;
    const Slice *slice; // the part of the function that is run; NULL for all of it
    Value *registers;
    State *arrivals;
    Interval *hulls; // by variable, to which each value is added; or NULL
    bool is_flat;
    uint32_t serial;
    SymbolId last_outer_symbol; // symbols up to this one belong to the callers
} Frame;

static inline bool frame_has_variable(const Frame *frame, VariableId id) {
    return !frame->slice || frame->slice->has_variable[id];
}

static inline bool frame_has_location(const Frame *frame, LocationId id) {
    return !frame->slice || frame->slice->has_location[id];
}

// Variable 0 gives an opaque value.
Value frame_read(const Frame *frame, State *state, VariableId id);
void frame_write(const Frame *frame, const State *state, VariableId id, const Value *value);

// Which symbols a frame's registers may still need at a location.
typedef struct {
    const Frame *frame;
    LocationId location;
    // At a loop head: its thresholds, and the last symbol from before the loop. Later ones are the body's.
    const Thresholds *loop;
    SymbolId last_before_loop;
    bool is_at_loop_head;
} LiveSymbols;

bool frame_symbol_is_live(void *live_symbols, Dimension id);

#endif
