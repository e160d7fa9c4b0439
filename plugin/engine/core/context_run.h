// What lasts for one run of one context. A context that is met inside it gets a record of its own.
#ifndef AI_PLUGIN_ENGINE_CORE_CONTEXT_RUN_H
#define AI_PLUGIN_ENGINE_CORE_CONTEXT_RUN_H

#include "plugin/engine/core/log.h"
#include "plugin/state/memory/world.h"

typedef struct {
    uint64_t work, visits, bytes;
} Usage;

typedef struct {
    Usage most;                // of the analyzer as a whole
    bool is_lifted;            // for a flat function, which has nothing cheaper to fall back on
    const Function *passed_in; // the function that was running then, or NULL
} Ceiling;

// The functions that a run is inside of, the innermost first.
typedef struct ActiveFunction {
    const struct ActiveFunction *caller;
    const Function *function;
} ActiveFunction;

typedef struct ContextRun {
    struct ContextRun *outer; // the run that waits for this one; NULL in the outermost record
    SiteId call;              // the call at which the outer run waits
    ArenaMark first_state;    // states and symbols are released like a stack
    uint32_t outer_symbol_count;
    Usage usage_at_start;

    const Domain *domain;
    uint64_t deadline; // the work at which it turns coarse
    uint64_t reserve;  // the last work before the deadline, which is spent with intervals alone
    Ceiling ceiling;
    uint64_t label;   // tells its heap objects from those of other contexts
    SiteId loop_test; // of the innermost loop, if it is in an unrolled iteration after the first
    const ActiveFunction *active;
    LogScope log;
    CallTrace trace;
} ContextRun;

#endif
