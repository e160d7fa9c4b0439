// Finding, running and using contexts.
#ifndef AI_PLUGIN_ENGINE_CALLS_CONTEXT_H
#define AI_PLUGIN_ENGINE_CALLS_CONTEXT_H

#include "plugin/engine/core/analyzer.h"

// The context with the key's function, kind, arguments and inputs, or NULL.
Context *context_find(const Analyzer *analyzer, const Context *key);
// Like context_find, but creates the context if there is none.
Context *context_obtain(Analyzer *analyzer, const Context *key);
Context *context_generic(Analyzer *analyzer, const Function *function);
bool context_is_current(const Analyzer *analyzer, const Context *context);
void context_run(Analyzer *analyzer, Context *context);
// Logs that the context answers the current call, so that the caller depends on the invariants that it read.
void context_use(Analyzer *analyzer, const Context *context);

#endif
