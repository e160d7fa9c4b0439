// Saves a report, so that a run that could not check all its files does not replace that of one that could.
#ifndef AI_PLUGIN_OUTPUT_SARIF_REPORT_FILE_H
#define AI_PLUGIN_OUTPUT_SARIF_REPORT_FILE_H

#include "plugin/support/file.h"

typedef struct {
    const char *format; // for messages
    const char *path;
    FileWriter *writer;
    const void *context;
    bool spares_complete;        // if the file holds a complete report, this one goes beside it
    const char *incomplete_mark; // text that only an incomplete report has
} ReportFile;

// Returns NULL, or what the user must know; the earlier file is then still there.
const char *save_report(Arena *arena, const ReportFile *file);

// report.incomplete.html for report.html.
const char *incomplete_path(Arena *arena, const char *path);

#endif
