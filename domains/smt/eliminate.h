// Quantifier elimination for linear arithmetic, by projecting one model's part of the formula at a time.
#ifndef AI_DOMAINS_SMT_ELIMINATE_H
#define AI_DOMAINS_SMT_ELIMINATE_H

#include "domains/smt/formulas.h"

// An equivalent without division by small numbers, if its new symbols are taken as existential.
Formula smt_purify(Smt *smt, Formula formula);
// Literals that hold in the model, and together imply the formula. An equality is two inequalities.
Formulas smt_explain_model(Smt *smt, Formula formula);
// A conjunction over `kept` that holds in the model, and wherever it holds, the other symbols can satisfy the
// formula. That is pure, and holds in the model.
Formula smt_project_model(Smt *smt, Formula formula, Formulas kept);
// A disjunction over `kept` that holds where the other symbols can satisfy the formula, at least under
// `context`. If it would take more than `most_cases`, or the solver gives up, it is a part of that, and
// `*is_complete` becomes false.
Formula smt_eliminate(Smt *smt, Formula formula, Formulas kept, Formula context, size_t most_cases,
                      bool *is_complete);
// The distinct comparisons in the formula.
Formulas formula_atoms(Smt *smt, Formula formula);
// The left side minus the right one; NULL unless it compares numbers.
Formula atom_difference(const Smt *smt, Formula atom);
// Of a linear term over the reals: the coefficient of each symbol, and last the constant.
const Formula *term_coefficients(const Smt *smt, Formula term, Formulas symbols);

#endif
