// Backward analysis from the failure of one check, alternated with a forward one, within one function.
#ifndef AI_PLUGIN_REFINE_BACKWARD_BACKWARD_H
#define AI_PLUGIN_REFINE_BACKWARD_BACKWARD_H

#include "plugin/refine/backward/query.h"

typedef struct {
    bool is_refuted; // no execution fails the check, unless it had undefined behaviour before
    uint64_t work;
} Failure;

Failure backward_analyse(const BackwardQuery *query, SiteId site, Rule rule);

// What a failure needs of the function's inputs, beyond what their types and `values` say; empty if nothing
// is known. Inputs are the named parameters, and the named results of calls and loads outside loops.
// `arena` is not the query's scratch.
Alternatives backward_find_condition(Arena *arena, const BackwardQuery *query, SiteId site, Rule rule);

#endif
