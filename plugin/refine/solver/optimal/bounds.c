// One bound as a term over the parameters.
#include "domains/smt/eliminate.h"
#include "domains/smt/smt.h"
#include "plugin/refine/solver/optimal/bounder.h"
#include "plugin/refine/solver/optimal/piecewise.h"
#include "plugin/refine/solver/optimal/relax.h"

enum { HEADROOM = 1 << 24 };

Formula bounder_eliminate(Bounder *bounder, Formula formula, Formulas more, Formula context) {
    Formulas kept = {0};
    for (size_t i = 0; i < bounder->parameters.count + more.count; i++)
        VECTOR_PUSH(bounder->smt->arena, kept,
                    i < more.count ? more.items[i] : bounder->parameters.items[i - more.count]);
    return (bounder->transformer->is_coarse ? relaxed_eliminate : smt_eliminate)(
        bounder->smt, formula, kept, smt_and(bounder->smt, bounder->context, context),
        bounder->is_complete ? bounder->most_cases : 0, &bounder->is_complete);
}

Formula least_as_tree(Bounder *bounder, TemplateRow row, Formula allows) {
    Smt *smt = bounder->smt;
    allows = smt_and(smt, MAKE(smt, le, row.floor, row.bound),
                     smt_or(smt, MAKE(smt, le, row.ceiling, row.bound), allows));
    return bounder->is_complete
               ? piecewise_least(smt, bounder->parameters, bounder->context, row.bound, allows)
               : NULL;
}

Formula largest_of_candidates(Bounder *bounder, TemplateRow *row, Formula admits) {
    Smt *smt = bounder->smt;
    Formula context = smt_and(smt, smt_and(smt, bounder->context, MAKE(smt, lt, row->floor, row->bound)),
                              MAKE(smt, le, row->bound, row->ceiling));
    bounder->is_complete = bounder->is_complete && !bounder->transformer->needs_trees &&
                           candidates_find(smt, context, row->bound, admits, row->ceiling, &row->candidates);
    return bounder->is_complete ? candidates_largest(smt, row->candidates, row->floor) : row->ceiling;
}

// Moves the floor and the ceiling so far apart that reaching them adds no cases to the bound.
static TemplateRow with_headroom(const Smt *smt, TemplateRow row) {
    Formula room = smt_scale(smt, HEADROOM, smt_subtract(smt, row.ceiling, row.floor));
    row.floor = smt_simplify(smt, smt_subtract(smt, row.floor, room));
    row.ceiling = smt_simplify(smt, smt_add(smt, row.ceiling, room));
    return row;
}

void bound_states(Bounder *bounder, TemplateRow *sought, Formula states) {
    Smt *smt = bounder->smt;
    TemplateRow row =
        bounder->transformer->is_unbounded && sought->kind != ROW_NAN ? with_headroom(smt, *sought) : *sought;
    Z3_sort sort = formula_sort(smt, row.bound);
    Formula exceeds = smt_and(smt, smt_and(smt, states, row.condition), MAKE(smt, lt, row.bound, row.form));
    Formula is_exceeded = bounder_eliminate(bounder, exceeds, (Formulas){&row.bound, 1, 1},
                                            rows_are_sensible(smt, (Rows){&row, 1, 1}));
    Formula least = least_as_tree(bounder, row, smt_not(smt, is_exceeded));
    if (!least) {
        Formula step = smt_numeral(smt, sort != smt_real(smt), sort),
                below = smt_subtract(smt, row.bound, step);
        least = largest_of_candidates(bounder, &row, smt_substitute(smt, is_exceeded, 1, &row.bound, &below));
    }
    sought->bound = smt_substitute(smt, least, 2, (Formula[]){row.floor, row.ceiling},
                                   (Formula[]){sought->floor, sought->ceiling});
    sought->candidates = row.candidates;
    // The solver checks the bound, so that a wrong elimination cannot give a wrong result.
    Formula is_wrong = smt_and(
        smt, exceeds,
        smt_and(smt, smt_equal(smt, row.bound, sought->bound), MAKE(smt, lt, row.bound, sought->ceiling)));
    bounder->is_complete = bounder->is_complete && smt_refutes(smt, smt_and(smt, bounder->context, is_wrong));
}
