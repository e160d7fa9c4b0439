// Joins results, so that code that several files include is reported and counted once.
#ifndef AI_PLUGIN_DRIVER_MERGE_H
#define AI_PLUGIN_DRIVER_MERGE_H

#include "plugin/analysis/analysis.h"

// A copy that outlives the program that was analysed.
Results copy_results(Arena *arena, const Results *results);

// Each part lists all of its checks. The result counts all, and lists those from `least_listed` up.
Results merge_results(Arena *arena, const Results *parts, size_t count, Verdict least_listed);

#endif
