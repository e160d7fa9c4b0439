// Which conjectures the verdicts need, and which of those hold without trust in outside callers. One is
// grounded if it is stated, or if all code that could break it is in view and keeps it on such grounds.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_STANDING_H
#define AI_PLUGIN_ENGINE_INTERFACES_STANDING_H

#include "plugin/engine/interfaces/model/model.h"

typedef struct {
    const Routine *routine;
    const Testimony *testimony;
} Duty;

typedef struct {
    VECTOR(Duty) duties;
    bool is_needed, is_grounded;
    bool is_left_open;    // by some duty
    const Clause *clause; // NULL until it is asked for
    uint32_t mark;
} ConjectureStanding;

// By conjecture. All that is stated is needed, and so is all that a closed check rests on.
ConjectureStanding *standings_of(const Model *model);
// Whether only stating it can ground it.
bool needs_stating(const ConjectureStanding *standings, const Conjecture *conjecture);
// Whether the routine's last run counts.
static inline bool has_testified(const Routine *routine) {
    return routine->run_count > 0 && !routine->has_failed;
}
// The routine whose body has the site, or NULL.
Routine *routine_at(const InferenceFile *file, SiteId site);
// Whether the routine's run proves the check wherever it reaches it. A guess that keeps code from running
// goes against the test that leads there, and closes nothing.
bool closes(const Routine *routine, const OpenCheck *check);
// Those of one site and rule.
Testimonies testimonies_at(const Routine *routine, SiteId site, Rule rule);

#endif
