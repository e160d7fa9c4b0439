// The values of a symbol at which a formula may change its truth.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_ROOTS_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_ROOTS_H

#include "domains/smt/formulas.h"

// Distinct terms over the other symbols; for integers, rounded down.
Formulas formula_roots(Smt *smt, Formula formula, Formula symbol);
// The supremum of the symbol, if the literal is an inequality that gives it one; else NULL.
Formula literal_upper_limit(const Smt *smt, Formula literal, Formula symbol);
// The formula with a root in the symbol's place, such that it still holds in the model; NULL if none will do.
// Unlike a projection of the model it keeps all alternatives, so that few such cases cover the formula.
Formula formula_instantiate(Smt *smt, Formula formula, Formula symbol);

#endif
