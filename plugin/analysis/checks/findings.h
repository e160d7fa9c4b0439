// From what the contexts observed to one verdict for each check.
#ifndef AI_PLUGIN_ANALYSIS_CHECKS_FINDINGS_H
#define AI_PLUGIN_ANALYSIS_CHECKS_FINDINGS_H

#include "plugin/analysis/calls/roots.h"

Results findings_collect(Arena *arena, Analyzer *analyzer, ContextList contexts);

#endif
