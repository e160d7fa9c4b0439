// Writes a run's results, and keeps the rules of the standard that span several of them.
#ifndef AI_PLUGIN_OUTPUT_SARIF_SARIF_RESULTS_H
#define AI_PLUGIN_OUTPUT_SARIF_SARIF_RESULTS_H

#include <jansson.h>
#include <stdbool.h>

// Zero-initialise the members after `has_baseline`.
typedef struct {
    FILE *out;
    bool has_suppressions, has_baseline; // whether any result has them: all must then say
    bool has_written;
    json_t *waiting; // the findings at the last place, by all that they say
    json_t *place;
} ResultWriter;

// A file is the members of the log, those of its one run, and then the results. Takes over neither value.
bool begin_sarif(ResultWriter *writer, const json_t *log, const json_t *run);
// Takes over the result, which may be NULL for lack of memory. Findings that say the same, as those of a
// macro that uses its argument twice, become one with an `occurrenceCount`. These return false if they cannot
// write.
bool write_result(ResultWriter *writer, json_t *result);
// Call it also after a failure.
bool end_sarif(ResultWriter *writer);

#endif
