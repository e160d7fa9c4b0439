// What the files that compute a transformer share.
#ifndef AI_PLUGIN_REFINE_SOLVER_OPTIMAL_BOUNDER_H
#define AI_PLUGIN_REFINE_SOLVER_OPTIMAL_BOUNDER_H

#include "plugin/refine/solver/optimal/transformer.h"

typedef struct {
    Transformer *transformer;
    Smt *smt;
    Formulas parameters;
    Formula context;   // of the parameters
    Formula premise;   // that they bound what they are given for
    size_t most_cases; // of one elimination
    bool is_complete;
} Bounder;

// given.c
void bounder_add_parameter(Bounder *bounder, Formula parameter, const char *name);
// Returns that they hold.
Formula give_bounds(Bounder *bounder, Template template, Scalars variables);
// Each call of an unknown function gives a new value within the same bounds.
void give_stream(Bounder *bounder, const Encoding *encoding, Scalar stream);
void give_magnitude(Bounder *bounder, const Encoding *encoding);

// bounds.c
// Keeps the parameters and `more`.
Formula bounder_eliminate(Bounder *bounder, Formula formula, Formulas more, Formula context);
// The least of the row's bounds that is allowed; NULL if it has too many cases.
Formula least_as_tree(Bounder *bounder, TemplateRow row, Formula allows);
// The supremum of the row's bound in `admits`, but at least its floor.
Formula largest_of_candidates(Bounder *bounder, TemplateRow *row, Formula admits);
// Finds the least bound that no state exceeds.
void bound_states(Bounder *bounder, TemplateRow *sought, Formula states);

// invariants.c
void bound_loops(Bounder *bounder, const Encoding *encoding);
// Returns the loops with new parameters for their bounds.
ConstraintSystem name_loop_bounds(Bounder *bounder);

// magnitude.c
// False if no factor will do.
bool magnitude_find(Smt *smt, const Encoding *encoding, Magnitude *magnitude);

#endif
