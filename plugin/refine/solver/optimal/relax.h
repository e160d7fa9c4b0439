// Quantifier elimination that takes integers for reals, and so meets no cases of divisibility.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_RELAX_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_RELAX_H

#include "domains/smt/formulas.h"

// As `smt_eliminate`, but the result may also hold where only fractions satisfy the formula.
Formula relaxed_eliminate(Smt *smt, Formula formula, Formulas kept, Formula context, size_t most_cases,
                          bool *is_complete);

#endif
