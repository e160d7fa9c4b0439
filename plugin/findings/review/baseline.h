// Pairs the findings of this run with those of an earlier one.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_BASELINE_H
#define AI_PLUGIN_FINDINGS_REVIEW_BASELINE_H

#include "plugin/findings/review/baseline_file.h"

// Sets the state of each entry; they come with the most severe first. Returns what is left of the baseline.
Baseline compare_with_baseline(Arena *arena, const Baseline *baseline, LogEntry *entries, size_t count);

#endif
