// The verdicts of all contexts, by site and rule. Plain data, which the steps after judging may amend.
#ifndef AI_PLUGIN_ENGINE_TALLY_H
#define AI_PLUGIN_ENGINE_TALLY_H

#include "plugin/engine/parts.h"

// One rule at one site.
typedef struct {
    Position position;
    SiteId site;
    Rule rule;
    Verdict worst, best;
    Verdict worst_if_called; // leaving out the runs of its function for a caller outside the file
    uint8_t rung;            // the highest that any context needed
    uint8_t part;            // that has `entry`
    uint32_t next;           // at the same site, from 1
    const Entry *entry;      // that has the worst verdict
    const Context *context;
    const struct Witness *witness; // from the solver, or NULL
    bool is_assumption;            // an `ai_assume` that never holds, which is no check
} Outcome;

typedef struct {
    Arena *arena;
    const Program *program;
    VECTOR(Outcome) outcomes; // in the order of the source
    uint32_t *first_at;       // by site, the number of an outcome, from 1
} Tally;

// It lives as long as the first part.
Tally tally_of_parts(const Parts *parts);
// NULL if there is no such check.
Outcome *tally_find(const Tally *tally, SiteId site, Rule rule);

Verdict outcome_verdict(const Outcome *outcome);
// By file, line, column and rule.
int compare_check_places(Position a, Rule a_rule, Position b, Rule b_rule);

#endif
