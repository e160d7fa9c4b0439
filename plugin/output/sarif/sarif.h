// SARIF 2.1.0.
#ifndef AI_PLUGIN_OUTPUT_SARIF_SARIF_H
#define AI_PLUGIN_OUTPUT_SARIF_SARIF_H

#include "plugin/findings/review/log.h"
#include "plugin/program/rules.h"

// Only the log of a run that could not check all its files has this text.
#define INCOMPLETE_SARIF_MARK "\"executionSuccessful\": false"

extern const char TOOL_VERSION[];

enum { WARNING_RANK = 50 };

// GitHub rejects a run with more.
enum { MOST_SARIF_RESULTS = 25000 };

// NULL if memory runs out.
struct json_t *rule_descriptor(const RuleInfo *rule);

// Returns false if it could not write all of it.
bool write_sarif(FILE *out, const ReportLog *log);

#endif
