#include "plugin/solver/optimal/transformer.h"

#include "domains/smt/eliminate.h"
#include "plugin/solver/optimal/piecewise.h"
#include "plugin/solver/optimal/roots.h"

#include <string.h>

enum { MOST_CASES = 1500, MOST_INSTANCES = 24 };

typedef struct {
    Transformer *transformer;
    Smt *smt;
    Formulas parameters;
    Formula context; // of the parameters
    Formula premise; // that they bound what they are given for
    bool is_complete;
} Solver;

static bool is_stream(const Offer *offer) {
    return offer->is_call && offer->value.term && offer->value.type.kind != TYPE_POINTER &&
           offer->value.type.bits > 1;
}

static const Scalar *find_stream(Scalars inputs, size_t first, const char *name) {
    for (size_t i = first; i < inputs.count; i++)
        if (strcmp(inputs.items[i].name, name) == 0)
            return &inputs.items[i];
    return NULL;
}

Scalars transformer_inputs(Smt *smt, const Encoding *encoding) {
    Scalars inputs = {0};
    for (size_t i = 0; i < encoding->inputs.count; i++) {
        VECTOR_PUSH(smt->arena, inputs, encoding->inputs.items[i]);
        if (!inputs.items[i].name)
            inputs.items[i].name = arena_format(smt->arena, "input%zu", i + 1);
    }
    for (size_t i = 0; i < encoding->offers.count; i++) {
        const Offer *offer = &encoding->offers.items[i];
        if (is_stream(offer) && !find_stream(inputs, encoding->inputs.count, offer->value.name))
            VECTOR_PUSH(smt->arena, inputs, offer->value);
    }
    return inputs;
}

// What has bounds is a finite number.
static Formula are_numbers(const Smt *smt, Scalars variables) {
    Formula all = smt->yes;
    for (size_t i = 0; i < variables.count; i++)
        if (variables.items[i].is_nan)
            all = smt_and(smt, all, smt_not(smt, variables.items[i].is_nan));
    return all;
}

static void add_given(Solver *solver, Row row) {
    Smt *smt = solver->smt;
    Transformer *transformer = solver->transformer;
    Formula parameter = row.bound;
    row.ceiling = row_finite_ceiling(smt, &row);
    VECTOR_PUSH(smt->arena, solver->parameters, parameter);
    VECTOR_PUSH(smt->arena, transformer->parameters,
                (Scalar){parameter, .name = row_identifier(smt->arena, &row)});
    if (row.kind == ROW_MINIMUM) {
        row.bound = smt_scale(smt, -1, parameter);
        solver->context =
            smt_and(smt, solver->context,
                    MAKE(smt, le, parameter, transformer->given.items[transformer->given.count - 1].bound));
    }
    solver->context = smt_and(smt, solver->context, MAKE(smt, le, row.bound, row.ceiling));
    VECTOR_PUSH(smt->arena, transformer->given, row);
}

// Returns that they hold.
static Formula give_bounds(Solver *solver, Template template, Scalars variables) {
    Smt *smt = solver->smt;
    Rows *given = &solver->transformer->given;
    size_t first = given->count;
    template.partitions.count = 0;
    Rows rows = template_rows(smt, &template, variables, variables.count);
    for (size_t i = 0; i < rows.count; i++)
        if (rows.items[i].kind != ROW_NAN)
            add_given(solver, rows.items[i]);
    Rows added = {rows.count ? given->items + first : NULL, given->count - first, 0};
    return smt_and(smt, are_numbers(smt, variables), rows_hold(smt, added));
}

// Each call of an unknown function gives a new value within the same bounds.
static void bound_stream(Solver *solver, const Encoding *encoding, Scalar stream) {
    Smt *smt = solver->smt;
    Cut first = {.variables = {&stream, 1, 1}, .changing_count = 1};
    Formula holds = give_bounds(solver, (Template){0}, first.variables);
    for (size_t i = 0; i < encoding->offers.count; i++) {
        const Offer *offer = &encoding->offers.items[i];
        if (is_stream(offer) && strcmp(offer->value.name, stream.name) == 0)
            solver->premise =
                smt_and(smt, solver->premise, cut_instantiate(smt, &first, holds, &offer->value));
    }
}

static Formula eliminate(Solver *solver, Formula formula, Formulas more, Formula context) {
    Formulas kept = {0};
    for (size_t i = 0; i < solver->parameters.count + more.count; i++)
        VECTOR_PUSH(solver->smt->arena, kept,
                    i < more.count ? more.items[i] : solver->parameters.items[i - more.count]);
    return smt_eliminate(solver->smt, formula, kept, smt_and(solver->smt, solver->context, context),
                         solver->is_complete ? MOST_CASES : 0, &solver->is_complete);
}

static Formula least_allowed(Solver *solver, Row row, Formula allows) {
    Smt *smt = solver->smt;
    allows = smt_and(smt, MAKE(smt, le, row.floor, row.bound),
                     smt_or(smt, MAKE(smt, le, row.ceiling, row.bound), allows));
    Formula least = solver->is_complete
                        ? piecewise_least(smt, solver->parameters, solver->context, row.bound, allows)
                        : NULL;
    solver->is_complete &= least != NULL;
    return least ? least : row.ceiling;
}

// The least bound that no state exceeds.
static Formula bound_states(Solver *solver, Row row, Formula states) {
    Smt *smt = solver->smt;
    Formula exceeds = smt_and(smt, smt_and(smt, states, row.condition), MAKE(smt, lt, row.bound, row.form));
    Formula least = least_allowed(solver, row,
                                  smt_not(smt, eliminate(solver, exceeds, (Formulas){&row.bound, 1, 1},
                                                         rows_are_sensible(smt, (Rows){&row, 1, 1}))));
    // Nothing rests on the elimination alone.
    solver->is_complete &= smt_refutes(
        smt, smt_and(smt, smt_and(smt, solver->context, exceeds), smt_equal(smt, row.bound, least)));
    return least;
}

// Where some inductive invariant has a bound of at most `limit` in the place of `bound`.
static Formula has_invariant_within(Solver *solver, Formula is_inductive, Formulas bounds, Formula bound,
                                    Formula limit) {
    Smt *smt = solver->smt;
    Formula cases = smt->no, whole = smt_and(smt, is_inductive, MAKE(smt, le, bound, limit));
    for (unsigned count = 0; count < MOST_INSTANCES && solver->is_complete; count++) {
        Answer answer =
            smt_check(smt, smt_and(smt, smt_and(smt, solver->context, whole), smt_not(smt, cases)));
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
    return smt_or(smt, cases, eliminate(solver, whole, (Formulas){&limit, 1, 1}, smt_not(smt, cases)));
}

// That no variable of a loop is infinite or NaN.
static Formula are_finite(const System *system) {
    const Smt *smt = system->smt;
    Formula all = smt->yes;
    for (size_t i = 0; i < system->cuts.count; i++) {
        for (size_t j = 0; j < system->rows[i].count; j++) {
            const Row *row = &system->rows[i].items[j];
            if (row->kind == ROW_NAN || row->float_bits)
                all = smt_and(smt, all, MAKE(smt, le, row->bound, row_finite_ceiling(smt, row)));
        }
    }
    return all;
}

// Each bound is the least of the invariants that meet `shape`, and are inductive for the steps that meet
// `steps`. Returns whether that gives one for all steps, which meets `shape`.
static bool bound_loops_among(Solver *solver, System *system, Formula shape, Formula steps) {
    Smt *smt = solver->smt;
    Formula sensible = shape;
    for (size_t i = 0; i < system->cuts.count; i++)
        sensible = smt_and(smt, sensible, rows_are_sensible(smt, system->rows[i]));
    Formulas bounds = system_bounds(system);
    Formula is_violated = smt_and(smt, smt_and(smt, solver->premise, steps), system_is_violated(system));
    Formula is_inductive =
        smt_and(smt, sensible, smt_not(smt, eliminate(solver, is_violated, bounds, sensible)));
    for (size_t i = 0; i < system->cuts.count; i++) {
        for (size_t j = 0; j < system->rows[i].count; j++) {
            Row *row = &system->rows[i].items[j], sought = *row;
            sought.bound = smt_symbol(smt, formula_sort(smt, row->form));
            row->bound = least_allowed(
                solver, sought, has_invariant_within(solver, is_inductive, bounds, row->bound, sought.bound));
        }
    }
    Formula lacks_shape =
        smt_not(smt, smt_substitute(smt, shape, bounds.count, bounds.items, system_bounds(system).items));
    return smt_refutes(
        smt, smt_and(smt, solver->context,
                     smt_or(smt, lacks_shape, smt_and(smt, solver->premise, system_is_violated(system)))));
}

// Finite numbers and exact arithmetic have far fewer cases. No invariant is less than theirs, so it is the
// least if it withstands rounding.
static void bound_loops(Solver *solver, const Encoding *encoding, const Template *template) {
    Smt *smt = solver->smt;
    System *system = &solver->transformer->loops;
    if (bound_loops_among(solver, system, are_finite(system), encoding->is_unrounded))
        return;
    *system = system_create(smt, encoding, encoding->cuts, template);
    bool is_inductive = bound_loops_among(solver, system, smt->yes, smt->yes);
    solver->is_complete &= is_inductive;
}

static Scalars join_lists(Arena *arena, Scalars first, Scalars second) {
    Scalars all = {0};
    for (size_t i = 0; i < first.count + second.count; i++)
        VECTOR_PUSH(arena, all, i < first.count ? first.items[i] : second.items[i - first.count]);
    return all;
}

// Pairs are taken among the sought variables. Forms and partitions may also name the others.
static Rows sought_rows(Smt *smt, Template template, Scalars sought, Scalars others) {
    Scalars all = join_lists(smt->arena, sought, others);
    template.unpaired = others.count;
    return template_rows(smt, &template, all, sought.count);
}

bool transformer_compute(Transformer *transformer, const Encoding *encoding, const Template *template) {
    Smt *smt = transformer->smt;
    Solver solver = {transformer, smt, .context = smt->yes, .is_complete = true};
    Scalars inputs = transformer_inputs(smt, encoding), scalars = {inputs.items, encoding->inputs.count, 0};
    solver.premise = give_bounds(&solver, *template, transformer->is_backward ? encoding->outputs : scalars);
    for (size_t i = scalars.count; i < inputs.count; i++)
        bound_stream(&solver, encoding, inputs.items[i]);
    transformer->loops = system_create(smt, encoding, encoding->cuts, template);
    // The relation of a recursion must hold of the inner calls too, whose arguments are not the given ones.
    if (encoding->cuts.count && encoding->cuts.items[0]->is_recursion)
        solver.is_complete = system_solve(&transformer->loops);
    else if (encoding->cuts.count)
        bound_loops(&solver, encoding, template);
    Formula states =
        smt_and(smt, smt_and(smt, solver.premise, encoding->returns), system_assume(&transformer->loops));
    transformer->sought = transformer->is_backward ? sought_rows(smt, *template, scalars, encoding->outputs)
                                                   : sought_rows(smt, *template, encoding->outputs, scalars);
    for (size_t i = 0; i < transformer->sought.count; i++)
        transformer->sought.items[i].bound = bound_states(&solver, transformer->sought.items[i], states);
    return solver.is_complete;
}
