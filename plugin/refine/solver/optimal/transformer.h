// An optimal abstract transformer: each sought bound as a term over the given ones.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_TRANSFORMER_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_TRANSFORMER_H

#include "plugin/refine/solver/optimal/least.h"

// If the symbol is at least `least`, and `factor` times each bound on an input or a loop's variable, no
// rounded number is larger.
typedef struct {
    Formula symbol; // NULL unless rounding is coarse
    double factor, least;
    unsigned bits;
} Magnitude;

// It lives in the context's arena.
typedef struct {
    Smt *smt;
    const Program *program;
    const Function *function;
    bool is_backward, is_coarse;
    bool needs_trees;   // and no candidates
    size_t most_cases;  // of an output, before they are simplified
    Rows given;         // the bound of a minimum is the negation of its parameter
    Scalars parameters; // named as in C: one for each of those, then the magnitude, then those of `named`
    ConstraintSystem loops;
    Rows named; // none of the loops' rows, or all: then the sought bounds refer to them by name
    Rows sought;
    bool gives_loops;  // there are no outputs, so the sought bounds are those of the loops
    bool is_unbounded; // a sought bound may lie beyond its ceiling
    Magnitude magnitude;
} Transformer;

// Fills in all after `most_cases`. False if the solver gives up.
bool transformer_compute(Transformer *transformer, const Encoding *encoding, const Template *template);
bool transformer_has_candidates(const Transformer *transformer);
// The function's inputs: its parameters, the globals, and one for each unknown function that gives numbers.
Scalars transformer_inputs(Smt *smt, const Encoding *encoding);

// The C file. Its function is that of `code`, and its opening comment says that of `words`.
const char *transformer_write(const Transformer *words, const Transformer *code);

#endif
