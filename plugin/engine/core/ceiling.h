// The hard limits on one run of a context. A run that passes one is thrown away; see flow/flat.h for what
// follows.
#ifndef AI_PLUGIN_ENGINE_CORE_CEILING_H
#define AI_PLUGIN_ENGINE_CORE_CEILING_H

#include "plugin/program/cfa/cfa.h"

struct Analyzer;

typedef struct {
    uint64_t work, visits, bytes;
} Usage;

typedef struct {
    Usage most;                // of the analyzer as a whole
    bool is_lifted;            // for a flat function, which has nothing cheaper to fall back on
    const Function *passed_in; // the function that was running then, or NULL
} Ceiling;

Usage usage_now(const struct Analyzer *analyzer);
// For a run that starts now, and turns coarse after `allowed_work`.
Ceiling ceiling_for(const struct Analyzer *analyzer, const Function *function, uint64_t allowed_work);
// Raises it by what another context has used and kept since `before`.
void ceiling_excuse(Ceiling *ceiling, const struct Analyzer *analyzer, Usage before);
// Gives up the run if it has passed its ceiling. Returns whether it has been given up, for any cause.
bool ceiling_ends_run(struct Analyzer *analyzer, const Function *running);

#endif
