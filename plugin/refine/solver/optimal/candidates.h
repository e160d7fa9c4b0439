// A bound as the largest of a few candidates. This stays short where a decision tree would not.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_CANDIDATES_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_CANDIDATES_H

#include "domains/smt/formulas.h"

// The least of its limits, where all of its tests hold.
typedef struct {
    Formulas tests, limits;
} Candidate;

typedef VECTOR(Candidate) Candidates;

// For the supremum of the unknown in `admits`, which holds of all below a value that it holds of, and of none
// above `ceiling`. False if the solver gives up. In the context's arena.
bool candidates_find(Smt *smt, Formula context, Formula unknown, Formula admits, Formula ceiling,
                     Candidates *found);
// The largest, or else `floor`.
Formula candidates_largest(const Smt *smt, Candidates candidates, Formula floor);

#endif
