// A function analysed once for a set of inputs, whose result serves every call with the same inputs.
#ifndef AI_PLUGIN_ENGINE_CORE_CONTEXT_H
#define AI_PLUGIN_ENGINE_CORE_CONTEXT_H

#include "plugin/engine/core/log.h"
#include "plugin/state/memory/block.h"

typedef struct Context Context;

typedef struct {
    ObjectId object;
    bool is_written;
    const Block *block; // interned; NULL if the object is gone, or is as its invariant says
} Binding;

typedef VECTOR(Binding) Bindings;

typedef enum {
    CONTEXT_CLOSED, // starts from the objects that the call can reach
    CONTEXT_OPEN,   // starts from the globals' invariants, so it can be analysed at any time
    CONTEXT_START,  // is the start of the program
} ContextKind;

typedef enum { CONTEXT_PENDING, CONTEXT_RUNNING, CONTEXT_DONE } ContextStatus;

struct Context {
    const Function *function;
    ContextKind kind;
    const Stored *const *arguments; // interned, one for each parameter
    Bindings inputs;                // ascending
    SiteId first_call;
    bool is_root; // it may run without a call from another context

    ContextStatus status;
    bool returns;
    const Stored *result;
    Bindings outputs; // of a closed one: the objects that are not as in `inputs`
    unsigned effects;
    uint64_t invariants_read, computed_at;
    Entry *entries;
    size_t entry_count;

    // Of the last walk over all contexts that reached it: its number, and the call that it came by.
    uint32_t walk;
    const Context *caller;
    const Entry *call;

    uint64_t work;            // of its last run, without the contexts that it used
    struct ContextNode *node; // the ladder's, or NULL
};

typedef VECTOR(Context *) ContextList;

#endif
