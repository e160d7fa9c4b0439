// What the backward analysis is asked, and the form of its conditions.
#ifndef AI_PLUGIN_REFINE_BACKWARD_QUERY_H
#define AI_PLUGIN_REFINE_BACKWARD_QUERY_H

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

// Each `form <= 0` holds. The dimensions are VariableIds, read as their types say.
typedef VECTOR(Linear) Conjunction;

// One of them holds. None is empty.
typedef VECTOR(Conjunction) Alternatives;

#endif
