// The text of `dump=invariants`.
#ifndef AI_PLUGIN_FINDINGS_WORDING_INVARIANTS_H
#define AI_PLUGIN_FINDINGS_WORDING_INVARIANTS_H

#include "plugin/engine/flow/invariants.h"

// Prints what holds in all the contexts.
void invariants_print(Analyzer *analyzer, ContextList contexts, FILE *out);

#endif
