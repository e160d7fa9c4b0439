#include "plugin/refine/solver/optimal/least.h"

#include "domains/smt/eliminate.h"
#include "domains/smt/smt.h"
#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/print.h"

enum { MOST_TESTS = 2, MOST_LESSONS = 400 };

static bool is_test_of_parameters(Smt *smt, const Encoding *encoding, Formula atom) {
    Formulas parts = formula_parts(smt, atom);
    for (size_t i = 0; i < parts.count; i++) {
        bool is_allowed = formula_kind(smt, parts.items[i]) != Z3_OP_UNINTERPRETED &&
                          formula_kind(smt, parts.items[i]) != Z3_OP_ITE;
        for (size_t j = 0; j < encoding->inputs.count; j++)
            is_allowed |= parts.items[i] == encoding->inputs.items[j].term;
        if (!is_allowed)
            return false;
    }
    return true;
}

// The conditions under which the result takes one form or another.
static Formulas find_tests(Smt *smt, const Encoding *encoding, const Cut *cut) {
    Formulas tests = {0}, pending = {0};
    Table seen = {0};
    VECTOR_PUSH(smt->arena, pending, cut->arrivals.items->values[cut->variables.count - 1].term);
    for (size_t i = 0; i < pending.count && tests.count < MOST_TESTS; i++) {
        Formula part = pending.items[i];
        if (!formula_set_add(smt->arena, &seen, part) || formula_set_has(&encoding->background, part))
            continue;
        if (formula_is_atom(smt, part) && is_test_of_parameters(smt, encoding, part))
            VECTOR_PUSH(smt->arena, tests, part);
        for (unsigned j = 0; j < formula_arity(smt, part); j++)
            VECTOR_PUSH(smt->arena, pending, formula_operand(smt, part, j));
    }
    return tests;
}

// The result comes first, since it alone is bounded.
static Rows rows_of_recursion(Smt *smt, const Encoding *encoding, const Cut *cut, Template template) {
    size_t count = cut->variables.count;
    Scalars variables = {0};
    Formula *from = ARENA_NEW(smt->arena, Formula, count), *to = ARENA_NEW(smt->arena, Formula, count);
    for (size_t i = 0; i < count; i++) {
        VECTOR_PUSH(smt->arena, variables, cut->variables.items[(i + count - 1) % count]);
        from[i] = cut->arrivals.items->values[i].term;
        to[i] = cut->variables.items[i].term;
    }
    template.has_pairs = template.has_no_sums = true;
    Rows rows = template_rows(smt, &template, variables, 1);
    Formulas tests = template.partitions.count ? (Formulas){0} : find_tests(smt, encoding, cut);
    for (size_t i = 0; i < tests.count; i++) {
        Formula test = smt_substitute(smt, tests.items[i], count - 1, from, to);
        rows = rows_split(smt, rows, test, print_formula(smt, variables, test, false),
                          print_formula(smt, variables, smt_not(smt, test), false));
    }
    return rows;
}

ConstraintSystem system_create(Smt *smt, const Encoding *encoding, Cuts cuts, const Template *template) {
    ConstraintSystem system = {smt, cuts, ARENA_NEW(smt->arena, Rows, cuts.count), encoding->is_unbounded};
    for (size_t i = 0; i < cuts.count; i++) {
        const Cut *cut = cuts.items[i];
        system.rows[i] = cut->is_recursion
                             ? rows_of_recursion(smt, encoding, cut, *template)
                             : template_rows(smt, template, cut->variables, cut->changing_count);
    }
    return system;
}

Formula system_assume(const ConstraintSystem *system) {
    const Smt *smt = system->smt;
    Formula all = smt->yes;
    for (size_t i = 0; i < system->cuts.count; i++)
        all = smt_and(smt, all, cut_assume(smt, system->cuts.items[i], rows_hold(smt, system->rows[i])));
    return all;
}

static Formula admits_arrival(const ConstraintSystem *system, Rows rows) {
    const Smt *smt = system->smt;
    if (!system->is_unbounded)
        return rows_hold(smt, rows);
    Formula all = smt->yes;
    for (size_t i = 0; i < rows.count; i++) {
        TemplateRow *row = &rows.items[i];
        all =
            smt_and(smt, all,
                    smt_or(smt, rows_hold(smt, (Rows){row, 1, 1}), MAKE(smt, le, row->ceiling, row->bound)));
    }
    return all;
}

Formula system_is_violated(const ConstraintSystem *system) {
    const Smt *smt = system->smt;
    Formula any = smt->no;
    for (size_t i = 0; i < system->cuts.count; i++) {
        const Cut *cut = system->cuts.items[i];
        for (size_t j = 0; j < cut->arrivals.count; j++) {
            Formula holds = cut_instantiate(smt, cut, admits_arrival(system, system->rows[i]),
                                            cut->arrivals.items[j].values);
            any = smt_or(smt, any, smt_and(smt, cut->arrivals.items[j].condition, smt_not(smt, holds)));
        }
    }
    return smt_and(smt, any, system_assume(system));
}

Formulas system_bounds(const ConstraintSystem *system) {
    Formulas bounds = {0};
    for (size_t i = 0; i < system->cuts.count; i++)
        for (size_t j = 0; j < system->rows[i].count; j++)
            VECTOR_PUSH(system->smt->arena, bounds, system->rows[i].items[j].bound);
    return bounds;
}

// Integers and reals do not meet in any constraint, so each kind is minimised by itself.
static Formula minimise(Smt *smt, Formula necessary, Formulas bounds, Formula *values) {
    Formula chosen = smt->yes;
    for (int is_real = 0; is_real <= 1; is_real++) {
        Formula total = NULL;
        for (size_t i = 0; i < bounds.count; i++)
            if ((formula_sort(smt, bounds.items[i]) == smt_real(smt)) == is_real)
                total = total ? smt_add(smt, total, bounds.items[i]) : bounds.items[i];
        if (total && smt_minimise(smt, smt_and(smt, necessary, chosen), total) != ANSWER_SATISFIABLE)
            return NULL;
        for (size_t i = 0; i < bounds.count; i++) {
            if ((formula_sort(smt, bounds.items[i]) == smt_real(smt)) != is_real)
                continue;
            values[i] = smt_evaluate(smt, bounds.items[i]);
            chosen = smt_and(smt, chosen, smt_equal(smt, bounds.items[i], values[i]));
        }
    }
    return chosen;
}

static void set_bounds(ConstraintSystem *system, const Formula *values) {
    for (size_t i = 0; i < system->cuts.count; i++)
        for (size_t j = 0; j < system->rows[i].count; j++)
            system->rows[i].items[j].bound = *values++;
}

// The least bounds that meet some necessary conditions are the least of all, if they are inductive. If not,
// the reason is projected onto the bounds, and gives one more condition.
bool system_solve(ConstraintSystem *system) {
    Smt *smt = system->smt;
    Formulas bounds = system_bounds(system);
    Formula *values = ARENA_NEW(smt->arena, Formula, bounds.count);
    Formula is_violated = smt_purify(smt, system_is_violated(system)), necessary = smt->yes;
    for (size_t i = 0; i < system->cuts.count; i++)
        necessary = smt_and(smt, necessary, rows_are_sensible(smt, system->rows[i]));
    for (unsigned lesson = 0; lesson < MOST_LESSONS; lesson++) {
        Formula chosen = minimise(smt, necessary, bounds, values);
        Answer answer = chosen ? smt_check(smt, smt_and(smt, chosen, is_violated)) : ANSWER_UNKNOWN;
        if (answer == ANSWER_UNSATISFIABLE)
            set_bounds(system, values);
        if (answer != ANSWER_SATISFIABLE)
            return answer == ANSWER_UNSATISFIABLE;
        necessary = smt_and(smt, necessary, smt_not(smt, smt_project_model(smt, is_violated, bounds)));
    }
    return false;
}
