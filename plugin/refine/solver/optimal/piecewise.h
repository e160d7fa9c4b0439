// The least value that a formula allows, as nested tests on its parameters.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_PIECEWISE_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_PIECEWISE_H

#include "domains/smt/formulas.h"

// Over the parameters and the unknown, `allows` holds of all from some least value on, wherever the
// parameters satisfy `context`. The result is a term in which each choice tests one comparison; NULL if none
// was found.
Formula piecewise_least(Smt *smt, Formulas parameters, Formula context, Formula unknown, Formula allows);

#endif
