// Least inductive invariants in a template, without widening. The inductive ones are closed under
// intersection, so each bound is least in the same one.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_LEAST_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_LEAST_H

#include "plugin/refine/solver/optimal/templates.h"

// It lives in the context's arena.
typedef struct {
    Smt *smt;
    Cuts cuts;
    Rows *rows;        // by cut
    bool is_unbounded; // an arrival may exceed a ceiling, which then stands for no bound
} ConstraintSystem;

// The cut of a recursion is partitioned by the function's first tests of its parameters.
ConstraintSystem system_create(Smt *smt, const Encoding *encoding, Cuts cuts, const Template *template);
// That the invariants hold where they are used.
Formula system_assume(const ConstraintSystem *system);
// That some arrival leaves its invariant.
Formula system_is_violated(const ConstraintSystem *system);
Formulas system_bounds(const ConstraintSystem *system);
// Replaces each bound by its least value, a constant. False if the solver gives up.
bool system_solve(ConstraintSystem *system);

// The relations between parameters and results, each computed once.
typedef struct Summaries {
    Smt *smt;
    const Knowledge *knowledge;
    Arena *scratch;
    Purpose purpose;
    const Summary **by_function;
    bool *is_tried;
    uint64_t allowance; // of their own: a summary serves more checks than the one that asks for it first
} Summaries;

Summaries *summaries_create(Smt *smt, const Knowledge *knowledge, Arena *scratch, Purpose purpose,
                            uint64_t allowance);
// Whether its effect is a relation between integers.
bool summaries_suit(const Knowledge *knowledge, const Function *function);
// As `find_summary`: of one that calls itself or, for a proof, has a loop. Otherwise NULL.
const Summary *summaries_find(void *context, const Function *function);

#endif
