// What the operands of checks hold, for reports that show it. Looking changes no verdict.
#ifndef AI_PLUGIN_ENGINE_FLOW_OPERANDS_H
#define AI_PLUGIN_ENGINE_FLOW_OPERANDS_H

#include "plugin/engine/flow/frame.h"

typedef struct {
    Bounds values;   // a number's, or a pointer's offset in bytes
    Range presence;  // of a pointer: 0 is null, and 1 is not
    Range size;      // of what it points into; meaningful with `has_size`
    ObjectId object; // its only target, or UNKNOWN_OBJECT
    VariableId variable;
    bool has_size;
} Operand;

typedef struct {
    size_t count;
    Operand operands[];
} Observation;

// Logs the operands of a check, a call or a comparison that is about to run.
void operands_observe(const Frame *frame, const State *state, const Operation *operation);
// By site, what holds in all the contexts; NULL where nothing was seen.
Observation **operands_hull(Analyzer *analyzer, ContextList contexts);
// Both operands describe the same variable.
void operand_join(Operand *hull, const Operand *other);

#endif
