// Making an analyzer.
#ifndef AI_PLUGIN_ENGINE_CALLS_SETUP_H
#define AI_PLUGIN_ENGINE_CALLS_SETUP_H

#include "plugin/engine/core/analyzer.h"

// What is read off a program once, for all of its analyzers.
typedef struct {
    const Program *program;
    const AnalysisSettings *settings;
    Survey *surveys; // by function
    Mentions mentions;
} ProgramSurvey;

// By how long their objects live: the analyzer, one context, one activation, one step.
typedef struct {
    Arena *lasting, *states, *frames, *scratch;
} AnalyzerArenas;

ProgramSurvey survey_program(Arena *arena, Arena *scratch, const Program *program,
                             const AnalysisSettings *settings);
// Not for threads, since looking up a contract may change the contracts.
Analyzer *analyzer_create(const AnalyzerArenas *arenas, const ProgramSurvey *survey, Budget budget);

#endif
