// Linear terms and comparisons as C expressions.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_PRINT_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_PRINT_H

#include "plugin/refine/solver/encode/encoding.h"

#define UNNAMED "(unnamed)"

// The symbols have the names of the variables. Division rounds down, and is written `floor_div`, with
// `floor_mod`. With `is_code`, constants get the type that they need. The text is in the context's arena.
const char *print_formula(Smt *smt, Scalars variables, Formula formula, bool is_code);
// A sum of products, with the constant of a comparison on the right. Equal forms get the same one.
Formula formula_normalise(const Smt *smt, Formula formula);

#endif
