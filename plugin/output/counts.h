// The counts of verdicts, in words.
#ifndef AI_PLUGIN_OUTPUT_COUNTS_H
#define AI_PLUGIN_OUTPUT_COUNTS_H

#include "plugin/program/settings.h"

// "0 errors, 1 warning, 61 other checks: 18 proved, 42 proved if callers keep the interface, 1 open". The
// conditional checks are among the unproved in `counts`.
const char *describe_counts(Arena *arena, const size_t counts[VERDICT_COUNT], size_t conditional);
// The same after a file's name, and from "61 checks" on if it has no error or warning.
const char *describe_counts_of_file(Arena *arena, const char *path, const size_t counts[VERDICT_COUNT],
                                    size_t conditional);

#endif
