// From a program to a verdict for each of its checks.
#ifndef AI_PLUGIN_FINDINGS_ANALYSIS_H
#define AI_PLUGIN_FINDINGS_ANALYSIS_H

#include "plugin/findings/results.h"

// The results live in the arena.
Results analyse_program(Arena *arena, const struct Program *program, const AnalysisSettings *settings);

#endif
