// The least invariants of the loops, as terms over the parameters.
#include "domains/smt/smt.h"
#include "plugin/refine/solver/optimal/bounder.h"
#include "plugin/refine/solver/optimal/describe.h"
#include "plugin/refine/solver/optimal/roots.h"

enum { MOST_INSTANCES = 24 };

// Where some inductive invariant has a bound of at most `limit` in the place of `bound`.
static Formula has_invariant_within(Bounder *bounder, Formula is_inductive, Formulas bounds, Formula bound,
                                    Formula limit) {
    Smt *smt = bounder->smt;
    Formula cases = smt->no, whole = smt_and(smt, is_inductive, MAKE(smt, le, bound, limit));
    for (unsigned count = 0; count < MOST_INSTANCES && bounder->is_complete; count++) {
        Answer answer =
            smt_check(smt, smt_and(smt, smt_and(smt, bounder->context, whole), smt_not(smt, cases)));
        if (answer == ANSWER_UNSATISFIABLE)
            return cases;
        Formula instance = answer == ANSWER_SATISFIABLE ? whole : NULL;
        for (size_t i = 0; instance && i <= bounds.count; i++)
            if (i == bounds.count || bounds.items[i] != bound)
                instance = formula_instantiate(smt, instance, i < bounds.count ? bounds.items[i] : bound);
        if (!instance)
            break;
        cases = smt_or(smt, cases, instance);
    }
    return smt_or(smt, cases,
                  bounder_eliminate(bounder, whole, (Formulas){&limit, 1, 1}, smt_not(smt, cases)));
}

// That no variable of a loop is infinite or NaN.
static Formula are_finite(const ConstraintSystem *system) {
    const Smt *smt = system->smt;
    Formula all = smt->yes;
    for (size_t i = 0; i < system->cuts.count; i++) {
        for (size_t j = 0; j < system->rows[i].count; j++) {
            const TemplateRow *row = &system->rows[i].items[j];
            if (row->kind == ROW_NAN || row->float_bits)
                all = smt_and(smt, all, MAKE(smt, le, row->bound, row_finite_ceiling(smt, row)));
        }
    }
    return all;
}

static void bound_invariant(Bounder *bounder, TemplateRow *row, Formula is_inductive, Formulas bounds) {
    Smt *smt = bounder->smt;
    TemplateRow sought = *row;
    sought.bound = smt_symbol(smt, formula_sort(smt, row->form));
    Formula allows = has_invariant_within(bounder, is_inductive, bounds, row->bound, sought.bound);
    if ((row->bound = least_as_tree(bounder, sought, allows)))
        return;
    Formula negation = smt_scale(smt, -1, sought.bound);
    sought.floor = smt_simplify(smt, smt_scale(smt, -1, row->ceiling));
    sought.ceiling = smt_simplify(smt, smt_scale(smt, -1, row->floor));
    Formula admits = smt_substitute(smt, allows, 1, &sought.bound, &negation);
    row->bound = smt_scale(smt, -1, largest_of_candidates(bounder, &sought, admits));
    row->candidates = sought.candidates;
}

// Each bound is the least of the invariants that meet `shape`, and are inductive for the steps that meet
// `steps`. Returns whether that gives one for all steps, which meets `shape`.
static bool bound_loops_among(Bounder *bounder, ConstraintSystem *system, Formula shape, Formula steps) {
    Smt *smt = bounder->smt;
    Formula sensible = shape;
    for (size_t i = 0; i < system->cuts.count; i++)
        sensible = smt_and(smt, sensible, rows_are_sensible(smt, system->rows[i]));
    Formulas bounds = system_bounds(system);
    Formula is_violated = smt_and(smt, smt_and(smt, bounder->premise, steps), system_is_violated(system));
    Formula is_inductive =
        smt_and(smt, sensible, smt_not(smt, bounder_eliminate(bounder, is_violated, bounds, sensible)));
    for (size_t i = 0; i < system->cuts.count; i++)
        for (size_t j = 0; j < system->rows[i].count; j++)
            bound_invariant(bounder, &system->rows[i].items[j], is_inductive, bounds);
    Formula lacks_shape =
        smt_not(smt, smt_substitute(smt, shape, bounds.count, bounds.items, system_bounds(system).items));
    return bounder->is_complete &&
           smt_refutes(smt, smt_and(smt, bounder->context,
                                    smt_or(smt, lacks_shape,
                                           smt_and(smt, bounder->premise, system_is_violated(system)))));
}

// Finite numbers and exact arithmetic have far fewer cases. No invariant is less than theirs, so it is the
// least if it withstands rounding. If it does not, only coarse rounding has few enough cases.
void bound_loops(Bounder *bounder, const Encoding *encoding) {
    ConstraintSystem *system = &bounder->transformer->loops;
    Formula shape = encoding->is_unrounded == bounder->smt->yes ? bounder->smt->yes : are_finite(system);
    bounder->is_complete = bound_loops_among(bounder, system, shape, encoding->is_unrounded);
}

// The condition that the minimum is not above its maximum, which is the row before it.
static Formula is_inhabited(const Smt *smt, const TemplateRow *minimum) {
    return MAKE(smt, le, smt_scale(smt, -1, minimum->bound), minimum[-1].bound);
}

ConstraintSystem name_loop_bounds(Bounder *bounder) {
    Smt *smt = bounder->smt;
    Transformer *transformer = bounder->transformer;
    ConstraintSystem named = transformer->loops;
    named.rows = arena_copy(smt->arena, named.rows, named.cuts.count * sizeof(Rows));
    for (size_t i = 0; i < named.cuts.count; i++) {
        Rows *rows = &named.rows[i];
        rows->items =
            rows->count ? arena_copy(smt->arena, rows->items, rows->count * sizeof(TemplateRow)) : NULL;
        for (size_t j = 0; j < rows->count; j++) {
            TemplateRow *row = &rows->items[j];
            Formula parameter = smt_symbol(smt, formula_sort(smt, row->form));
            VECTOR_PUSH(smt->arena, transformer->named, *row);
            bounder_add_parameter(bounder, parameter,
                                  arena_format(smt->arena, "bound%zu_%s", transformer->named.count,
                                               row_identifier(smt->arena, row)));
            if (!Z3_is_numeral_ast(smt->z3, row->bound))
                row->bound = smt_scale(smt, row->kind == ROW_MINIMUM ? -1 : 1, parameter);
            if (row->kind == ROW_MINIMUM &&
                smt_refutes(smt,
                            smt_and(smt, bounder->context,
                                    smt_not(smt, is_inhabited(smt, &transformer->loops.rows[i].items[j])))))
                bounder->context = smt_and(smt, bounder->context, is_inhabited(smt, row));
        }
        bounder->context = smt_and(smt, bounder->context, rows_are_sensible(smt, *rows));
    }
    return named;
}
