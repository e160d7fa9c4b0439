// Going on after an assertion has failed in the run of a context.
#ifndef AI_PLUGIN_ENGINE_CORE_RECOVERY_H
#define AI_PLUGIN_ENGINE_CORE_RECOVERY_H

#include "plugin/engine/core/analyzer.h"

typedef void ContextAnalysis(Analyzer *analyzer, Context *context);

// Analyses the context in the current run. If an assertion fails, the function that was running is abandoned
// and the analysis starts again; an attempt of the ladder is given up instead. If one fails for a function
// that is abandoned already, the analysis of the whole program ends.
void recovery_run(Analyzer *analyzer, Context *context, ContextAnalysis *analyse);

#endif
