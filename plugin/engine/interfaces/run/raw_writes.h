// Writes that name no member, and the members that they may change all the same.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_RAW_WRITES_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_RAW_WRITES_H

#include "plugin/engine/interfaces/run/members.h"

typedef struct {
    const Value *pointer;
    Term length;
    HistoryBit store;
} RawWrite;

void add_history(State *state, uint32_t bit);
void write_raw(State *state, const ObservedWrite *observed, HistoryBit store);
void observe_write(State *state, const ObservedWrite *write);
void observe_free(State *state, const Value *pointer);
void observe_unknown_code(State *state);
// Forgets the members that stores with this history may have changed, where other code can reach them.
void forget_after_raw_stores(State *state, const BitSet *history);

// Their contexts are a RawWrite, and a pointer.
ViewSelector hit_by_write, in_object_of;

// These testify that members are written other than by name. The context of the first is the run.
MemberVisitor report_raw_member;
// With `is_array`, bytes outside the record are those of another one.
void report_raw_bytes(ModularRun *run, RecordId record, Range bytes, bool is_array);

#endif
