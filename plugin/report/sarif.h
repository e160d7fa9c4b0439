// SARIF 2.1.0.
#ifndef AI_PLUGIN_REPORT_SARIF_H
#define AI_PLUGIN_REPORT_SARIF_H

#include "plugin/report/log.h"

#define FINGERPRINT_KEY "aiCheck/v1"
#define NEIGHBOURS_KEY "aiCheckNeighbours/v1"

enum { WARNING_RANK = 50 };

// GitHub rejects a run with more.
enum { MOST_SARIF_RESULTS = 25000 };

// Returns false if it could not write all of it.
bool write_sarif(FILE *out, const Log *log);

#endif
