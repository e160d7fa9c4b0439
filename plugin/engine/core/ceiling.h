// The hard limits on one run of a context. A run that passes one is thrown away; see flow/flat.h for what
// follows.
#ifndef AI_PLUGIN_ENGINE_CORE_CEILING_H
#define AI_PLUGIN_ENGINE_CORE_CEILING_H

#include "plugin/engine/core/analyzer.h"

Usage usage_now(const Analyzer *analyzer);
// For a run that starts now, and turns coarse after `allowed_work`.
Ceiling ceiling_for(const Analyzer *analyzer, const Function *function, uint64_t allowed_work);
// Raises the ceiling by what a nested context has used since `before`, which is not this run's cost.
void ceiling_excuse(Ceiling *ceiling, const Analyzer *analyzer, Usage before);
// Gives up the run if it has passed its ceiling. Returns whether it has been given up, for any cause.
bool ceiling_ends_run(Analyzer *analyzer, const Function *running);

#endif
