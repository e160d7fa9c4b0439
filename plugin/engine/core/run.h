// Entering and leaving the run of a context.
#ifndef AI_PLUGIN_ENGINE_CORE_RUN_H
#define AI_PLUGIN_ENGINE_CORE_RUN_H

#include "plugin/engine/core/analyzer.h"

// Makes the run the current one. Its limits, domain and label are the caller's to set.
void run_enter(Analyzer *analyzer, ContextRun *run);
// Releases the current run's states and returns to the outer one, whose limits move by what it used.
void run_leave(Analyzer *analyzer);
void run_set_domain(Analyzer *analyzer, const Domain *domain);

#endif
