// The state of one run of the analysis.
#ifndef AI_PLUGIN_ANALYSIS_ANALYZER_H
#define AI_PLUGIN_ANALYSIS_ANALYZER_H

#include "plugin/analysis/analysis.h"
#include "plugin/analysis/budget.h"
#include "plugin/analysis/calls/survey.h"
#include "plugin/analysis/ceiling.h"
#include "plugin/analysis/checks/log.h"
#include "plugin/analysis/memory/value.h"

typedef struct Context Context;

typedef struct {
    Survey survey;
    const struct Contract *contract; // that stands in for its body, or NULL
    uint32_t activations;            // that are being analysed now
    Context *generic;                // the context that covers every call
    Context *recursive;              // the innermost open context that is being analysed now
    uint64_t work_in_contexts, work_inline;
    uint32_t context_count;
    Interval *values; // for the solver: by variable, the hull of its values; NULL until the function has run
    bool is_coarse;   // a budget ran out in it
    bool is_flat;     // it has passed a ceiling
    bool is_foreign;  // another part of the file has it
} FunctionInfo;

// Of the fixpoint over the summaries.
typedef struct {
    uint32_t last;          // that was counted
    uint64_t contexts_seen; // by all rounds
    uint64_t free_work;     // that the rounds without a limit took
} Rounds;

typedef struct Analyzer {
    World world;
    const Program *program;
    const AnalysisSettings *settings;
    Budget budget;
    const Domain *domain;
    Arena *frames; // registers and other memory of activations, freed like a stack
    FunctionInfo *functions;
    Mentions mentions;
    Log log;
    struct Invariants *invariants; // NULL unless they are wanted

    bool observes_operands;

    // Of an attempt of the ladder.
    const struct Slice *slice; // of the outermost activation, or NULL
    Interval *observed;        // by its variables, the hull of their values; or NULL
    uint64_t give_up_at;       // the work past which all paths end, and no result counts

    Table observations; // of operands, interned
    Table contexts;
    VECTOR(Context *) all_contexts;
    Rounds rounds;
    uint32_t context_walk; // counts the walks over them
    // Counts the changes to summaries. A result is stale if it read one that changed after it was computed.
    uint64_t clock, changed_at[SUMMARY_CLASSES];
    unsigned effects_anywhere; // what a call is assumed to do until it has been analysed

    // Of the context being analysed.
    uint64_t deadline; // the work at which it turns coarse
    uint64_t reserve;  // the last work before the deadline, which is spent with intervals alone
    uint64_t label;    // tells its heap objects from those of other contexts
    SiteId loop_test;  // of the innermost loop, if it is in an unrolled iteration after the first
    Ceiling ceiling;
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

// What an attempt of the ladder does is no news to the user.
static inline void analyzer_note_coarse(const Analyzer *analyzer, const Function *function) {
    function_info(analyzer, function)->is_coarse |= !analyzer->slice;
}

static inline bool analyzer_has_given_up(const Analyzer *analyzer) {
    return analyzer_work(analyzer) > analyzer->give_up_at;
}
static inline bool analyzer_is_exhausted(const Analyzer *analyzer) {
    return analyzer_work(analyzer) > analyzer->deadline ||
           analyzer->world.symbols.space.arena->size > analyzer->budget.bytes;
}

#endif
