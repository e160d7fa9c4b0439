// The steps between the analysis and the report: suppressions, the baseline and the changed lines.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_REVIEW_H
#define AI_PLUGIN_FINDINGS_REVIEW_REVIEW_H

#include "plugin/findings/review/baseline_file.h"
#include "plugin/findings/review/changes.h"
#include "plugin/findings/review/suppression.h"

typedef struct {
    Sources sources;
    Suppressions *suppressions;
    const Baseline *baseline; // or NULL
    Changes *changes;         // NULL: all lines count
    RuleSet rules;
    Verdict least_listed;
    bool has_all_units;      // and not just one of a build
    bool needs_log;          // even without a baseline
    const char *root, *unit; // as for make_log
    size_t most_entries;     // in the log; 0 for any number
} ReviewRequest;

typedef struct {
    const char *justification; // or NULL
    bool is_in_scope, is_known;
} Standing;

typedef struct {
    const Standing *standings; // by finding; only a listed one is compared with the baseline
    Results pending;           // lists only the findings that are new, not suppressed and on changed lines
    Complaints complaints;
    ReportLog log;
} Review;

// If the sources have suppressions, the results must list every check.
Review review_results(Arena *arena, const ReviewRequest *request, const Results *results);

#endif
