// How the state and the checks call back into the inference of interfaces, which lies above them.
#ifndef AI_PLUGIN_STATE_MEMORY_OBSERVER_H
#define AI_PLUGIN_STATE_MEMORY_OBSERVER_H

#include "plugin/state/memory/value.h"

typedef struct {
    const Value *pointer;
    Term length;
    bool is_zero; // every byte that it writes
} ObservedWrite;

typedef struct Observer {
    void (*before_write)(State *state, const ObservedWrite *write);
    void (*before_free)(State *state, const Value *pointer);
    // Both are reachable. It must leave no dirty view in one that the other lacks.
    void (*before_merge)(State *left, State *right, bool is_loop_head);
    void (*before_unknown_code)(State *state);
    // A check was not proved. `length` is NULL for a string.
    void (*after_miss)(State *state, const Value *pointer, const Term *length);
    void *context;
} Observer;

#endif
