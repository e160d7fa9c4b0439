// The names and descriptions of the rules and verdicts.
#ifndef AI_PLUGIN_PROGRAM_RULES_H
#define AI_PLUGIN_PROGRAM_RULES_H

#include "plugin/program/settings.h"

typedef struct {
    const char *name;  // in options, in diagnostics after "ai-", and as SARIF's ruleId
    const char *title; // a few words
    const char *description;
    const char *help;              // how to fix a finding
    uint16_t cwe[2];               // 0 where unused
    const char *security_severity; // from 0.1 to 10, as review hosts rank it
    bool is_default;
} RuleInfo;

const RuleInfo *rule_info(Rule rule);
RuleSet default_rules(void);
const char *verdict_name(Verdict verdict);
const char *rung_name(Rung rung);
// These give RULE_COUNT or VERDICT_COUNT if there is none of that name.
Rule rule_named(const char *name);
Verdict verdict_named(const char *name);

#endif
