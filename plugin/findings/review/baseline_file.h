// The results of an earlier run, read back from its SARIF.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_BASELINE_FILE_H
#define AI_PLUGIN_FINDINGS_REVIEW_BASELINE_FILE_H

#include "plugin/findings/review/log.h"

// The entries have no notes, and no two have one fingerprint.
typedef VECTOR(const LogEntry *) Baseline;

// `path` is a file, or a directory with a file for each translation unit. Of those, only the ones that may
// belong to `unit` are read, or all if it is NULL. Returns NULL, or what is wrong.
const char *read_baseline(Arena *arena, const char *path, const char *unit, Baseline *baseline);

#endif
