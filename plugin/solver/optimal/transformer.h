// An optimal abstract transformer: each sought bound as a term over the given ones.
#ifndef AI_PLUGIN_SOLVER_OPTIMAL_TRANSFORMER_H
#define AI_PLUGIN_SOLVER_OPTIMAL_TRANSFORMER_H

#include "plugin/solver/optimal/least.h"

// It lives in the context's arena.
typedef struct {
    Smt *smt;
    const Program *program;
    const Function *function;
    bool is_backward;
    Rows given;         // the bound of a minimum is the negation of its parameter
    Scalars parameters; // one for each of those, named as in C
    System loops;
    Rows sought;
} Transformer;

// Fills in all after `is_backward`. False if the solver gives up.
bool transformer_compute(Transformer *transformer, const Encoding *encoding, const Template *template);
// The function's inputs: its parameters, the globals, and one for each unknown function that gives numbers.
Scalars transformer_inputs(Smt *smt, const Encoding *encoding);

// The name of a row's bound in C.
const char *row_identifier(Arena *arena, const Row *row);
const char *transformer_write(const Transformer *transformer);

#endif
