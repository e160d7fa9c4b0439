#include "plugin/solver/optimal/transformer.h"

#include "domains/smt/eliminate.h"
#include "plugin/solver/numbers/formats.h"
#include "plugin/solver/optimal/describe.h"
#include "plugin/solver/optimal/piecewise.h"
#include "plugin/solver/optimal/relax.h"
#include "plugin/solver/optimal/roots.h"

#include <string.h>

enum { CASES_OF_A_LOOP = 3, MOST_INSTANCES = 24, HEADROOM = 1 << 24 };

typedef struct {
    Transformer *transformer;
    Smt *smt;
    Formulas parameters;
    Formula context;   // of the parameters
    Formula premise;   // that they bound what they are given for
    size_t most_cases; // of one elimination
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

static void add_parameter(Solver *solver, Formula parameter, const char *name) {
    VECTOR_PUSH(solver->smt->arena, solver->parameters, parameter);
    VECTOR_PUSH(solver->smt->arena, solver->transformer->parameters, (Scalar){parameter, .name = name});
}

static void add_given(Solver *solver, Row row) {
    Smt *smt = solver->smt;
    Transformer *transformer = solver->transformer;
    Formula parameter = row.bound;
    row.ceiling = row_finite_ceiling(smt, &row);
    add_parameter(solver, parameter, row_identifier(smt->arena, &row));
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
    return (solver->transformer->is_coarse ? relaxed_eliminate : smt_eliminate)(
        solver->smt, formula, kept, smt_and(solver->smt, solver->context, context),
        solver->is_complete ? solver->most_cases : 0, &solver->is_complete);
}

// NULL if it has too many cases.
static Formula least_as_tree(Solver *solver, Row row, Formula allows) {
    Smt *smt = solver->smt;
    allows = smt_and(smt, MAKE(smt, le, row.floor, row.bound),
                     smt_or(smt, MAKE(smt, le, row.ceiling, row.bound), allows));
    return solver->is_complete ? piecewise_least(smt, solver->parameters, solver->context, row.bound, allows)
                               : NULL;
}

// The supremum of the row's bound in `admits`, but at least its floor.
static Formula largest_of_candidates(Solver *solver, Row *row, Formula admits) {
    Smt *smt = solver->smt;
    Formula context = smt_and(smt, smt_and(smt, solver->context, MAKE(smt, lt, row->floor, row->bound)),
                              MAKE(smt, le, row->bound, row->ceiling));
    solver->is_complete = solver->is_complete && !solver->transformer->needs_trees &&
                          candidates_find(smt, context, row->bound, admits, row->ceiling, &row->candidates);
    return solver->is_complete ? candidates_largest(smt, row->candidates, row->floor) : row->ceiling;
}

// Far enough out that they add no cases.
static Row with_headroom(const Smt *smt, Row row) {
    Formula room = smt_scale(smt, HEADROOM, smt_subtract(smt, row.ceiling, row.floor));
    row.floor = smt_simplify(smt, smt_subtract(smt, row.floor, room));
    row.ceiling = smt_simplify(smt, smt_add(smt, row.ceiling, room));
    return row;
}

// The least bound that no state exceeds.
static void bound_states(Solver *solver, Row *sought, Formula states) {
    Smt *smt = solver->smt;
    Row row =
        solver->transformer->is_unbounded && sought->kind != ROW_NAN ? with_headroom(smt, *sought) : *sought;
    Z3_sort sort = formula_sort(smt, row.bound);
    Formula exceeds = smt_and(smt, smt_and(smt, states, row.condition), MAKE(smt, lt, row.bound, row.form));
    Formula is_exceeded =
        eliminate(solver, exceeds, (Formulas){&row.bound, 1, 1}, rows_are_sensible(smt, (Rows){&row, 1, 1}));
    Formula least = least_as_tree(solver, row, smt_not(smt, is_exceeded));
    if (!least) {
        Formula step = smt_numeral(smt, sort != smt_real(smt), sort),
                below = smt_subtract(smt, row.bound, step);
        least = largest_of_candidates(solver, &row, smt_substitute(smt, is_exceeded, 1, &row.bound, &below));
    }
    // Nothing rests on the elimination alone.
    Formula is_wrong = smt_and(
        smt, exceeds, smt_and(smt, smt_equal(smt, row.bound, least), MAKE(smt, lt, least, row.ceiling)));
    solver->is_complete = solver->is_complete && smt_refutes(smt, smt_and(smt, solver->context, is_wrong));
    sought->bound = smt_substitute(smt, least, 2, (Formula[]){row.floor, row.ceiling},
                                   (Formula[]){sought->floor, sought->ceiling});
    sought->candidates = row.candidates;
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

static void bound_invariant(Solver *solver, Row *row, Formula is_inductive, Formulas bounds) {
    Smt *smt = solver->smt;
    Row sought = *row;
    sought.bound = smt_symbol(smt, formula_sort(smt, row->form));
    Formula allows = has_invariant_within(solver, is_inductive, bounds, row->bound, sought.bound);
    if ((row->bound = least_as_tree(solver, sought, allows)))
        return;
    Formula negation = smt_scale(smt, -1, sought.bound);
    sought.floor = smt_simplify(smt, smt_scale(smt, -1, row->ceiling));
    sought.ceiling = smt_simplify(smt, smt_scale(smt, -1, row->floor));
    Formula admits = smt_substitute(smt, allows, 1, &sought.bound, &negation);
    row->bound = smt_scale(smt, -1, largest_of_candidates(solver, &sought, admits));
    row->candidates = sought.candidates;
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
    for (size_t i = 0; i < system->cuts.count; i++)
        for (size_t j = 0; j < system->rows[i].count; j++)
            bound_invariant(solver, &system->rows[i].items[j], is_inductive, bounds);
    Formula lacks_shape =
        smt_not(smt, smt_substitute(smt, shape, bounds.count, bounds.items, system_bounds(system).items));
    return solver->is_complete &&
           smt_refutes(smt, smt_and(smt, solver->context,
                                    smt_or(smt, lacks_shape,
                                           smt_and(smt, solver->premise, system_is_violated(system)))));
}

// Finite numbers and exact arithmetic have far fewer cases. No invariant is less than theirs, so it is the
// least if it withstands rounding. If it does not, only coarse rounding has few enough cases.
static void bound_loops(Solver *solver, const Encoding *encoding) {
    System *system = &solver->transformer->loops;
    Formula shape = encoding->is_unrounded == solver->smt->yes ? solver->smt->yes : are_finite(system);
    solver->is_complete = bound_loops_among(solver, system, shape, encoding->is_unrounded);
}

static bool has_candidates(Rows rows) {
    for (size_t i = 0; i < rows.count; i++)
        if (rows.items[i].candidates.count)
            return true;
    return false;
}

bool transformer_has_candidates(const Transformer *transformer) {
    bool has_some = has_candidates(transformer->sought);
    for (size_t i = 0; i < transformer->loops.cuts.count; i++)
        has_some |= has_candidates(transformer->loops.rows[i]);
    return has_some;
}

// That it is not above the maximum, which is the row before.
static Formula is_inhabited(const Smt *smt, const Row *minimum) {
    return MAKE(smt, le, smt_scale(smt, -1, minimum->bound), minimum[-1].bound);
}

// Returns the loops with new parameters for their bounds.
static System name_bounds(Solver *solver) {
    Smt *smt = solver->smt;
    Transformer *transformer = solver->transformer;
    System named = transformer->loops;
    named.rows = arena_copy(smt->arena, named.rows, named.cuts.count * sizeof(Rows));
    for (size_t i = 0; i < named.cuts.count; i++) {
        Rows *rows = &named.rows[i];
        rows->items = rows->count ? arena_copy(smt->arena, rows->items, rows->count * sizeof(Row)) : NULL;
        for (size_t j = 0; j < rows->count; j++) {
            Row *row = &rows->items[j];
            Formula parameter = smt_symbol(smt, formula_sort(smt, row->form));
            VECTOR_PUSH(smt->arena, transformer->named, *row);
            add_parameter(solver, parameter,
                          arena_format(smt->arena, "bound%zu_%s", transformer->named.count,
                                       row_identifier(smt->arena, row)));
            if (!Z3_is_numeral_ast(smt->z3, row->bound))
                row->bound = smt_scale(smt, row->kind == ROW_MINIMUM ? -1 : 1, parameter);
            if (row->kind == ROW_MINIMUM &&
                smt_refutes(smt,
                            smt_and(smt, solver->context,
                                    smt_not(smt, is_inhabited(smt, &transformer->loops.rows[i].items[j])))))
                solver->context = smt_and(smt, solver->context, is_inhabited(smt, row));
        }
        solver->context = smt_and(smt, solver->context, rows_are_sensible(smt, *rows));
    }
    return named;
}

static void add_magnitude(Solver *solver, const Encoding *encoding) {
    Smt *smt = solver->smt;
    Magnitude *magnitude = &solver->transformer->magnitude;
    solver->is_complete = magnitude_find(smt, encoding, magnitude);
    add_parameter(solver, magnitude->symbol, "magnitude");
    solver->context =
        smt_and(smt, solver->context,
                smt_and(smt, MAKE(smt, lt, smt_double(smt, 0), magnitude->symbol),
                        MAKE(smt, le, magnitude->symbol, format_of(smt, magnitude->bits).largest)));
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
    Solver solver = {transformer, smt, .context = smt->yes,
                     .most_cases = CASES_OF_A_LOOP * transformer->most_cases, .is_complete = true};
    Scalars inputs = transformer_inputs(smt, encoding), scalars = {inputs.items, encoding->inputs.count, 0};
    solver.premise = give_bounds(&solver, *template, transformer->is_backward ? encoding->outputs : scalars);
    for (size_t i = scalars.count; i < inputs.count; i++)
        bound_stream(&solver, encoding, inputs.items[i]);
    if (encoding->rounding.magnitude)
        add_magnitude(&solver, encoding);
    transformer->is_unbounded = encoding->is_unbounded;
    transformer->loops = system_create(smt, encoding, encoding->cuts, template);
    // The relation of a recursion must hold of the inner calls too, whose arguments are not the given ones.
    if (encoding->cuts.count && encoding->cuts.items[0]->is_recursion)
        solver.is_complete = system_solve(&transformer->loops);
    else if (encoding->cuts.count)
        bound_loops(&solver, encoding);
    System loops = transformer->magnitude.symbol || transformer_has_candidates(transformer)
                       ? name_bounds(&solver)
                       : transformer->loops;
    Formula states = smt_and(smt, smt_and(smt, solver.premise, encoding->returns), system_assume(&loops));
    solver.most_cases = transformer->most_cases;
    transformer->sought = transformer->is_backward ? sought_rows(smt, *template, scalars, encoding->outputs)
                                                   : sought_rows(smt, *template, encoding->outputs, scalars);
    for (size_t i = 0; i < transformer->sought.count && solver.is_complete; i++)
        bound_states(&solver, &transformer->sought.items[i], states);
    return solver.is_complete;
}
