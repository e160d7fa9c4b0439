// The order in which a person should read the checks that are unproved.
#ifndef AI_PLUGIN_FINDINGS_RANKING_H
#define AI_PLUGIN_FINDINGS_RANKING_H

#include "plugin/engine/core/alarm.h"
#include "plugin/findings/results.h"

// GitLab calls all ranks from 10 to 39 low. An open check from LEADING_RANK up is the first of its line and
// of its cause.
enum { CONDITIONAL_RANK = 10, LEADING_RANK = 20, MOST_URGENCY = 19 };

// These set the urgency and the cause of a finding in a draft. `alarm` may be NULL.
void weigh_alarm(Arena *arena, const Program *program, const Alarm *alarm, Finding *finding);
void weigh_broken_clause(const char *clause, Finding *finding);

// The findings are in the order of the source.
void rank_findings(Arena *arena, Finding *findings, size_t count);
// The indices of the open ones, the highest rank first, and otherwise in their order. Returns how many.
size_t order_open_findings(Arena *arena, const Finding *findings, size_t count, size_t **indices);

#endif
