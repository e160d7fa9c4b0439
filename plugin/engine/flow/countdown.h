// A counter that falls by one as a cursor rises, as in `while (n--) *p++`. The sum of the two is a relation
// of three numbers, which octagons cannot hold, so the counter is written in terms of the cursor instead.
#ifndef AI_PLUGIN_ENGINE_FLOW_COUNTDOWN_H
#define AI_PLUGIN_ENGINE_FLOW_COUNTDOWN_H

#include "plugin/state/memory/merge_states.h"

typedef struct {
    bool is_found;
    uint32_t counter, cursor; // among the phis of the loop's head
    Term first_count;
    Integer first_offset, step;
} Countdown;

// From the paths into the first iteration and out of it. It is a guess until `countdown_holds` confirms it.
Countdown countdown_find(const Path *start, const Path *back, uint32_t phi_count);
bool countdown_holds(const Countdown *countdown, const Path *back);
// Replaces the counter's value, in place.
void countdown_apply(const Countdown *countdown, Path *head);

#endif
