// From a draft to final results: hides the checks that repeat others, and counts and ranks the rest.
#ifndef AI_PLUGIN_FINDINGS_CONCLUDE_H
#define AI_PLUGIN_FINDINGS_CONCLUDE_H

#include "plugin/findings/results.h"

// Checks below `least_listed` are only counted.
void conclude_draft(Arena *arena, Verdict least_listed, Results *draft);

#endif
