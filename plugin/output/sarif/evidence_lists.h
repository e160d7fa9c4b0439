// What is done to an evidence record as JSON, which is all that a merge has. These return NULL or false if
// memory runs out.
#ifndef AI_PLUGIN_OUTPUT_SARIF_EVIDENCE_LISTS_H
#define AI_PLUGIN_OUTPUT_SARIF_EVIDENCE_LISTS_H

#include "plugin/program/options/options.h"

#include <jansson.h>

#define EVIDENCE_PROPERTY "evidence"
#define NOT_ANALYSED_PROPERTY "notAnalysed"

// Adds the lists of `other`. Call `settle_evidence` after the last.
bool join_evidence(json_t *record, const json_t *other);
// Orders the lists and sets the gates that depend on the findings. `pending` counts by verdict those that
// `fail-on` looks at.
bool settle_evidence(json_t *record, bool is_complete, Verdict least_failing, const size_t *pending);
// The record's `fail-on`.
Verdict evidence_least_failing(const json_t *record);

// How many files and functions the totals leave out or treat coarsely.
json_t *count_not_analysed(const json_t *record);

#endif
