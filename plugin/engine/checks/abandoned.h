// The checks of a function whose analysis was given up.
#ifndef AI_PLUGIN_ENGINE_CHECKS_ABANDONED_H
#define AI_PLUGIN_ENGINE_CHECKS_ABANDONED_H

#include "plugin/engine/core/analyzer.h"

// Reports as unproved every check that running the function could have judged.
void checks_report_abandoned(Analyzer *analyzer, const Function *function);

#endif
