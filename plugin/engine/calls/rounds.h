// The limit on the rounds in which the globals' invariants reach their fixpoint. A chain of copies
// between globals would otherwise take a round for each link.
#ifndef AI_PLUGIN_ENGINE_CALLS_ROUNDS_H
#define AI_PLUGIN_ENGINE_CALLS_ROUNDS_H

#include "plugin/engine/core/analyzer.h"

// Past the limit, forgets what any global holds that a context has published. No context may be running.
void rounds_enforce_limit(Analyzer *analyzer);

#endif
