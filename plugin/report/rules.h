// The names and descriptions of the rules and verdicts.
#ifndef AI_PLUGIN_REPORT_RULES_H
#define AI_PLUGIN_REPORT_RULES_H

#include "plugin/analysis/analysis.h"

typedef struct {
    const char *name;  // in options, in diagnostics after "ai-", and as SARIF's ruleId
    const char *title; // a few words
    const char *description;
    const char *help; // how to fix a finding
    uint16_t cwe[2];  // 0 where unused
    bool is_default;
} RuleInfo;

const RuleInfo *rule_info(Rule rule);
RuleSet default_rules(void);
const char *verdict_name(Verdict verdict);

#endif
