// Where a translation unit's SARIF goes, and what its paths are relative to.
#ifndef AI_PLUGIN_REPORT_SARIF_FILE_H
#define AI_PLUGIN_REPORT_SARIF_FILE_H

#include "plugin/analysis/analysis.h"
#include "plugin/report/sources.h"

typedef struct {
    const char *path; // a file, an existing directory, or a new one with a slash at its end
    const char *root; // NULL: the source's repository, or else the working directory
    const char *source;
    const char *output; // tells several compiles of one source apart; may be empty
    RuleSet rules;
} SarifRequest;

// Resolved. `given` is as `root` above.
const char *find_root(Arena *arena, const char *given, const char *source);

// Returns NULL, or what went wrong; an earlier file is then still there.
const char *save_sarif(Arena *arena, const SarifRequest *request, const Results *results, Sources sources);

#endif
