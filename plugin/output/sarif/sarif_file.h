// Where a translation unit's SARIF goes, and what its paths are relative to.
#ifndef AI_PLUGIN_OUTPUT_SARIF_SARIF_FILE_H
#define AI_PLUGIN_OUTPUT_SARIF_SARIF_FILE_H

#include "plugin/findings/review/log.h"

typedef struct {
    const char *path; // a file, an existing directory, or a new one with a slash at its end
    const char *source;
    const char *output; // tells several compiles of one source apart; may be empty
} SarifRequest;

// Resolved. If `given` is NULL: the source's repository, or else the working directory.
const char *find_root(Arena *arena, const char *given, const char *source);

// Whether each translation unit gets a file of its own.
bool is_sarif_per_unit(const char *path);

// Returns NULL, or what went wrong; an earlier file is then still there.
const char *save_sarif(Arena *arena, const SarifRequest *request, const ReportLog *log);

#endif
