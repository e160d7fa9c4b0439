// Joins SARIF files into the log that one run over all their files would have written.
#ifndef AI_PLUGIN_HOSTS_COMMAND_SARIF_JOIN_H
#define AI_PLUGIN_HOSTS_COMMAND_SARIF_JOIN_H

#include "plugin/hosts/command/sarif_part.h"

typedef struct {
    json_t *log, *run; // those of the first part; the run is without its results
    json_t *results;   // the caller frees it
    size_t counts[VERDICT_COUNT];
    size_t conditional_count;
    size_t new_counts[VERDICT_COUNT]; // what `fail-on` looks at
    bool is_complete;                 // no part had a file that it could not check
} JoinedLog;

// There is at least one part. Their values are changed.
JoinedLog join_parts(Arena *arena, const SarifPart *parts, size_t count, const char *root_uri,
                     Verdict least_failing);

// A FileWriter for a JoinedLog.
bool write_joined_log(FILE *out, const void *joined);

#endif
