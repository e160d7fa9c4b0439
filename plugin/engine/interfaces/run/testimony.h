// One run of one routine, for any caller that keeps the conjectures. It changes no conjecture: it only
// testifies, and its testimony from a pass over a loop that is not the last is taken back.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_TESTIMONY_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_TESTIMONY_H

#include "plugin/engine/interfaces/model/model.h"
#include "plugin/state/memory/observer.h"

enum { MOST_RECENT_NUMBERS = 48, MOST_RAW_OBJECTS = 32 };

// An integer as it came from a place.
typedef struct {
    Place *place;
    Term term;
} PlacedNumber;

typedef struct {
    Model *model;
    Routine *routine;
    Analyzer *analyzer;
    Value *entry; // the parameters, and room for the result

    Testimonies kept;     // that no later pass takes back
    Testimonies *capture; // takes all testimony in the log's place, or NULL
    PlacedNumber recent[MOST_RECENT_NUMBERS];
    uint32_t recent_count;
    VECTOR(ObjectId) raw_objects; // that were written as bytes
    const BitSet *history;        // on the way to the return
    bool has_run_unknown_code;
    bool settles_at_once;

    // Of the current operation.
    RuleSet reported;
    Verdict last_verdict;
    const Support *sources;   // of the pointer that it checks
    const Conjecture *wanted; // by the duty being verified
    RecordId cast;            // that it takes its pointer for the start of
    bool wants_demands;
    bool is_in_string;
    bool is_typed_write;
    bool found_use_for_string;
} ModularRun;

static inline ModularRun *run_of(const State *state) {
    return state->world->observer->context;
}
static inline bool run_is_inlined(const ModularRun *run) {
    return run->analyzer->run->log.chain != NULL;
}
static inline const Support *support_of(const State *state, const Conjecture *conjecture) {
    return is_alive(conjecture) ? support_with(state->world, conjecture->id) : NULL;
}
// From here on, all that the run finds rests on it.
static inline void rely_on(const State *state, const Conjecture *conjecture) {
    support_add(state->world, &state->world->reliance.facts, support_with(state->world, conjecture->id));
}

void testify(ModularRun *run, const Testimony *testimony);
void demand(ModularRun *run, const Conjecture *proposal, unsigned weight);
// That the current operation breaks the conjecture, unless that is dead already.
void refute(ModularRun *run, Conjecture *conjecture);
void forget_reliance(World *world);

#endif
