// From what the contexts observed to one verdict for each check.
#ifndef AI_PLUGIN_FINDINGS_COLLECT_H
#define AI_PLUGIN_FINDINGS_COLLECT_H

#include "plugin/findings/results.h"
#include "plugin/refine/part.h"

Results findings_collect(Arena *arena, const Part *parts, size_t part_count);

#endif
