// What the analysis holds to be true of each site and loop, for an audit to test.
#ifndef AI_PLUGIN_ENGINE_CORE_CLAIMS_H
#define AI_PLUGIN_ENGINE_CORE_CLAIMS_H

#include "plugin/program/cfa/cfa.h"
#include "plugin/program/interfaces/clause.h"
#include "plugin/program/settings.h"

// `first + sign * second` is in the range. `sign` is 0 for a variable by itself.
typedef struct {
    VariableId first, second;
    int sign;
    Range range;
} Fact;

// A fact, with the views in which its variables are read.
typedef struct {
    Fact fact;
    bool is_signed[2];
} LoopFact;

typedef struct {
    FunctionId function;
    LocationId head;
    bool is_reachable;
    VECTOR(LoopFact) facts; // without those that follow from the types, or from the variables' own bounds
} LoopClaim;

typedef struct {
    SiteId site;
    Rule rule;
    Verdict verdict;
    const char *proved_if; // the clauses under which an unproved check holds, one a line; or NULL
} CheckClaim;

typedef struct Claims {
    VECTOR(CheckClaim) checks; // also those that repeat another, and so are no finding
    VECTOR(LoopClaim) loops;
    Interfaces interfaces; // all that some verdict rests on
} Claims;

#endif
