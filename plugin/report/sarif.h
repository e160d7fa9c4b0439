// SARIF 2.1.0.
#ifndef AI_PLUGIN_REPORT_SARIF_H
#define AI_PLUGIN_REPORT_SARIF_H

#include "plugin/report/log.h"

// Returns false if it could not write all of it.
bool write_sarif(FILE *out, const Log *log);

#endif
