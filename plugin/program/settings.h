// What the options ask of the analysis.
#ifndef AI_PLUGIN_PROGRAM_SETTINGS_H
#define AI_PLUGIN_PROGRAM_SETTINGS_H

#include "domains/support/arena.h"
#include "plugin/program/verdict.h"

#include <stdbool.h>
#include <stdio.h>

typedef enum { EFFORT_FAST, EFFORT_NORMAL, EFFORT_DEEP } Effort;

// Which clauses the verdicts may rest on: also inferred ones, only stated ones, or none.
typedef enum { INTERFACES_INFER, INTERFACES_STATED, INTERFACES_OFF } InterfaceMode;

typedef struct {
    RuleSet rules;
    Effort effort;
    InterfaceMode interfaces;
    const char *domain;         // NULL: chosen by the effort
    const char *const *entries; // none: all that is visible may be called
    size_t entry_count;
    unsigned widening_delay;     // joins at a loop head before the first widening
    unsigned thresholds;         // the most that a loop tries; 0 for none
    unsigned narrowing;          // the most descending passes over a loop
    unsigned budget;             // scales all limits on work, in percent
    Verdict least_listed;        // checks below it are only counted
    bool shows_only_warnings;    // and errors: no other check is listed or counted
    bool describes_checks;       // findings get `values` and `remedy`
    bool leaves_draft;           // the host infers the interfaces, of several files together
    FILE *invariants;            // where to print them, or NULL
    struct Contracts *contracts; // or NULL
    struct Claims *claims;       // NULL, or empty ones to fill in; they live as long as the results
    struct Stopwatch *stopwatch; // or NULL
    unsigned threads;            // the most to use; no result depends on it
} AnalysisSettings;

// With a pinned domain nothing else may prove a check, so that results show that domain alone.
static inline bool settings_use_solver(const AnalysisSettings *settings) {
    return settings->effort == EFFORT_DEEP && !settings->domain;
}

#endif
