// Running one routine.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_RUN_RUN_H
#define AI_PLUGIN_ENGINE_INTERFACES_RUN_RUN_H

#include "plugin/engine/calls/setup.h"
#include "plugin/engine/interfaces/model/model.h"

// It lives until its reader returns.
typedef struct {
    Testimonies testimonies;
    const Support *basis;
    const BitSet *history; // on the way to its return
    uint64_t work;
    bool has_run_unknown_code;
    bool found_use_for_string;
    bool has_failed; // it passed a hard limit, and the rest is void
} RunReport;

typedef void ReportReader(Model *model, Routine *routine, const RunReport *report);

void routine_run(Model *model, const AnalyzerArenas *arenas, Routine *routine, ReportReader *read);

#endif
