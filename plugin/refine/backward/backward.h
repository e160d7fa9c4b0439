// Backward analysis from the failure of one check, alternated with a forward one, within one function.
#ifndef AI_PLUGIN_REFINE_BACKWARD_BACKWARD_H
#define AI_PLUGIN_REFINE_BACKWARD_BACKWARD_H

#include "domains/domain.h"
#include "domains/interval.h"
#include "plugin/program/cfa/cfa.h"

typedef struct {
    const Program *program;
    const Domain *domain;
    Arena *scratch; // released before the query returns
    // By variable of the site's function, or NULL: holds of every value that the variable ever takes. An
    // entry with `bits` 0 says nothing.
    const Interval *values;
    uint64_t work_limit;
} BackwardQuery;

typedef struct {
    bool is_refuted; // no execution fails the check, unless it had undefined behaviour before
    uint64_t work;
} Failure;

Failure backward_analyse(const BackwardQuery *query, SiteId site, Rule rule);

// Each `form <= 0` holds. The dimensions are VariableIds, read as their types say.
typedef VECTOR(Linear) Conjunction;
// One of them holds. None is empty.
typedef VECTOR(Conjunction) Alternatives;

// What a failure needs of the function's inputs, beyond what their types and `values` say; empty if nothing
// is known. Inputs are the named parameters, and the named results of calls and loads outside loops.
// `arena` is not the query's scratch.
Alternatives backward_find_condition(Arena *arena, const BackwardQuery *query, SiteId site, Rule rule);

#endif
