// Puts the verdicts of a tally into words. It changes no verdict.
#ifndef AI_PLUGIN_FINDINGS_COLLECT_H
#define AI_PLUGIN_FINDINGS_COLLECT_H

#include "plugin/engine/tally.h"
#include "plugin/findings/results.h"

// Gives a draft, in which the checks below `least_listed` have no words.
Results findings_collect(Arena *arena, const Parts *parts, const Tally *tally);

#endif
