// Results in the terms of a code review host: URIs, columns in characters, valid UTF-8 and fingerprints.
#ifndef AI_PLUGIN_REPORT_LOG_H
#define AI_PLUGIN_REPORT_LOG_H

#include "plugin/analysis/analysis.h"
#include "plugin/report/sources.h"

typedef struct {
    const char *uri; // relative to the root, or else a file: URI
    bool is_relative;
    uint32_t line, column; // 0 is unknown
    const char *message;
} Remark;

typedef struct {
    Rule rule;
    Verdict verdict;
    Remark remark;
    const char *function; // or NULL
    const char *fingerprint;
    const Remark *notes;
    size_t note_count;
} LogEntry;

typedef struct {
    const char *root_uri;
    const char *category; // tells the logs of one build apart; or NULL
    RuleSet rules;
    const LogEntry *entries; // the most severe first, then by position
    size_t entry_count;
    const Remark *limits;
    size_t limit_count;
    const size_t *counts; // by verdict
} Log;

// `root` is a resolved path. `unit` is the source file if each gets a log of its own, and NULL otherwise.
Log make_log(Arena *arena, const Results *results, RuleSet rules, Sources sources, const char *root,
             const char *unit);

#endif
