// From what the contexts observed to one verdict for each check.
#ifndef AI_PLUGIN_ANALYSIS_CHECKS_FINDINGS_H
#define AI_PLUGIN_ANALYSIS_CHECKS_FINDINGS_H

#include "plugin/analysis/part.h"

Results findings_collect(Arena *arena, const Part *parts, size_t part_count);

#endif
