// Structs that are written whole: copied, zeroed, or given an initial value.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_RECORDS_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_RECORDS_H

#include "plugin/engine/flow/frame.h"
#include "plugin/engine/interfaces/run/testimony.h"

typedef struct {
    const Value *pointer;
    RecordId record;
} RecordWrite;

// Returns false unless the operation copies or zeroes whole records.
bool write_records(const Frame *frame, State *state, const Operation *operation, const Value *target);
// Verifies the invariants of the record against what its block holds.
void verify_in_memory(State *state, const Value *start, RecordId record);

#endif
