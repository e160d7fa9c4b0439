// Findings in words.
#ifndef AI_PLUGIN_FINDINGS_WORDING_MESSAGES_H
#define AI_PLUGIN_FINDINGS_WORDING_MESSAGES_H

#include "plugin/engine/core/alarm.h"
#include "plugin/findings/results.h"
#include "plugin/state/memory/world.h"

typedef struct {
    const char *message;
    Note note; // where the value comes from; its message is NULL if that is not known
} Explanation;

// `verdict` is the check's over all contexts, and `alarm` the worst of them.
Explanation explain_alarm(Arena *arena, const World *world, SiteId site, Verdict verdict, const Alarm *alarm);
// For a check that is proved or unreachable.
const char *explain_success(Rule rule, Verdict verdict);

#endif
