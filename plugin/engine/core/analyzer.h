// What lasts for the analysis of one part of a program. ContextRun has what lasts for one run of a context,
// Frame for one activation, and State for one path.
#ifndef AI_PLUGIN_ENGINE_CORE_ANALYZER_H
#define AI_PLUGIN_ENGINE_CORE_ANALYZER_H

#include "plugin/engine/core/budget.h"
#include "plugin/engine/core/call.h"
#include "plugin/engine/core/context.h"
#include "plugin/engine/core/context_run.h"
#include "plugin/engine/core/survey.h"
#include "plugin/program/settings.h"

typedef struct {
    Survey survey;
    const struct Contract *contract; // that stands in for its body, or NULL
    uint32_t activations;            // of this function that are being analysed now
    Context *generic;                // the context that covers every call
    Context *recursive;              // the innermost open context that is being analysed now
    uint64_t work_in_contexts, work_inline;
    uint32_t context_count;
    Interval *values;  // for the solver: by variable, the hull of its values; NULL until the function has run
    bool is_coarse;    // a budget ran out in it
    bool is_flat;      // it has passed a ceiling, or is abandoned
    bool is_abandoned; // it counts as unknown code, and its checks as unproved
    bool is_foreign;   // it belongs to another part of the partition
    FailedAssertion failure; // the last one in it
} FunctionInfo;

typedef struct {
    uint32_t last;          // the walk over the contexts that was last counted as a round
    uint64_t contexts_seen; // by all rounds
    uint64_t free_work;     // the work done by the end of the rounds that have no limit
} Rounds;

// The fixpoint over the contexts and the globals' invariants.
typedef struct {
    Table contexts;
    ContextList all_contexts;
    Rounds rounds;
    uint32_t context_walk; // counts the walks over the contexts
    // Counts the changes to globals' invariants. A result is stale if it read one that changed after it was
    // computed.
    uint64_t clock, changed_at[INVARIANT_CLASSES];
    unsigned effects_anywhere; // what a call is assumed to do until it has been analysed
} Fixpoint;

// What the ladder sets while it runs a context again.
typedef struct {
    const struct Slice *slice; // of the outermost activation; NULL unless the ladder is running
    Interval *observed;        // by its variables, the hull of their values; or NULL
    uint64_t give_up_at;       // the work past which all paths end, and no result counts
} Retry;

struct Frame;

// What the inference of interfaces does in place of the engine's own steps.
typedef struct {
    Value (*run_operation)(const struct Frame *frame, State *state, const Operation *operation);
    void (*report_check)(struct Analyzer *analyzer, Rule rule, const Alarm *alarm);
    void (*at_location)(const struct Frame *frame, const State *state, LocationId location);
    // No path from the loop's body is merged into its head from here on.
    void (*before_coarse_loop)(State *state);
} Overlay;

// What is recorded for reports alone.
typedef struct {
    struct Invariants *invariants; // NULL unless they are wanted
    bool observes_operands;
    Table observations; // of operands, interned
} Recording;

typedef struct Analyzer {
    const Program *program;
    const AnalysisSettings *settings;
    Budget budget;
    const Domain *domain; // the domain that each run starts with
    Mentions mentions;
    CallRunner *run_call;
    const Overlay *overlay; // NULL unless interfaces are being inferred

    World world;
    FunctionInfo *functions;
    Fixpoint fixpoint;
    Log log;
    Recording recording;
    Retry retry;

    ContextRun *run; // the innermost
    Arena *frames;   // registers and other memory of activations, freed like a stack
    uint32_t depth, frame_count;
} Analyzer;

static inline uint64_t analyzer_work(const Analyzer *analyzer) {
    return analyzer->world.symbols.space.work;
}
static inline bool analyzer_has_entry(const Analyzer *analyzer) {
    return analyzer->settings->entry_count > 0;
}
static inline FunctionInfo *function_info(const Analyzer *analyzer, const Function *function) {
    return &analyzer->functions[function - analyzer->program->functions];
}

// An attempt of the ladder only adds proofs, so its limits are not reported.
static inline void analyzer_note_coarse(const Analyzer *analyzer, const Function *function) {
    function_info(analyzer, function)->is_coarse |= !analyzer->retry.slice;
}

static inline bool analyzer_has_given_up(const Analyzer *analyzer) {
    return analyzer_work(analyzer) > analyzer->retry.give_up_at;
}
static inline bool analyzer_is_exhausted(const Analyzer *analyzer) {
    return analyzer_work(analyzer) > analyzer->run->deadline ||
           analyzer->world.symbols.space.arena->size > analyzer->budget.bytes;
}

#endif
