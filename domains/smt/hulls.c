// The best element for a formula.
#include "domains/smt/conjunction.h"
#include "domains/smt/eliminate.h"
#include "domains/smt/smt.h"

enum { MOST_PROJECTED_CASES = 24 };

static Formulas symbols_of(const Query *query, Dimensions dimensions) {
    Formulas symbols = {0};
    for (size_t i = 0; i < dimensions.count; i++)
        VECTOR_PUSH(query->space->scratch, symbols, query_symbol(query, dimensions.items[i], 0));
    return symbols;
}

// Multiplies the scale by what makes the numeral whole. False if it is none, or the scale grows too large.
static bool clear_denominator(const Smt *smt, Formula numeral, Integer *scale) {
    Integer denominator;
    if (!Z3_is_numeral_ast(smt->z3, numeral) ||
        !smt_read_numeral(smt, smt_checked(smt, Z3_get_denominator(smt->z3, numeral)), &denominator) ||
        denominator > INT32_MAX)
        return false;
    *scale *= denominator / integer_gcd(*scale, denominator);
    return *scale <= INT32_MAX;
}

// From a rational coefficient for each dimension, and then the constant. False if it does not fit.
static bool make_form(const Smt *smt, Dimensions dimensions, const Formula *numerals, Linear *form) {
    Integer scale = 1, value;
    *form = (Linear){0};
    for (size_t i = 0; i <= dimensions.count; i++)
        if (!clear_denominator(smt, numerals[i], &scale))
            return false;
    for (size_t i = 0; i <= dimensions.count; i++) {
        if (!smt_read_numeral(smt, smt_simplify(smt, smt_scale(smt, scale, numerals[i])), &value))
            return false;
        if (i == dimensions.count)
            form->constant = value;
        else if (value != (int32_t)value || !linear_add_term(form, dimensions.items[i], (int64_t)value))
            return false;
    }
    return true;
}

static bool entails(const Query *query, Formula conjunction, const Linear *form) {
    Formula fails = smt_not(query->smt, query_clause(query, &(SmtClause){*form, false}, 0, NULL));
    return smt_refutes(query->smt, smt_and(query->smt, conjunction, fails));
}

// Each facet of the projection bounds one of the cases that quantifier elimination gives.
Clauses hull_convex(const Query *query, Formula conjunction, Dimensions dimensions) {
    Smt *smt = query->smt;
    Formulas symbols = symbols_of(query, dimensions);
    Formulas atoms = formula_atoms(
        smt, smt_eliminate(smt, conjunction, symbols, smt->yes, MOST_PROJECTED_CASES, &(bool){true}));
    Clauses hull = {0};
    for (size_t i = 0; i < atoms.count; i++) {
        Formula difference = atom_difference(smt, atoms.items[i]);
        Linear form;
        if (!difference || !make_form(smt, dimensions, term_coefficients(smt, difference, symbols), &form) ||
            form.count == 0)
            continue;
        Linear negated = linear_negate(&form);
        bool is_at_most = entails(query, conjunction, &form),
             is_at_least = entails(query, conjunction, &negated);
        if (is_at_most || is_at_least)
            clauses_add(query, &hull, (SmtClause){is_at_most ? form : negated, is_at_most && is_at_least}, 1);
    }
    return hull;
}

// The coefficients of an equality, as unknowns, and that the points seen so far satisfy it.
typedef struct {
    const Query *query;
    Formula conjunction;
    Formulas symbols;
    Formula *unknowns, *values; // one for each dimension, and the constant
    Formula fits_points;
} Fitter;

static Formula equation(const Fitter *fitter, const Formula *factors, const Formula *others,
                        Formula constant) {
    const Smt *smt = fitter->query->smt;
    for (size_t i = 0; i < fitter->symbols.count; i++)
        constant = smt_add(smt, constant, MAKE(smt, mul, 2, (Formula[]){factors[i], others[i]}));
    return smt_equal(smt, constant, smt_numeral(smt, 0, smt_real(smt)));
}

// Finds `values` that have the shape and hold of the conjunction. Each point that refutes some raises the
// dimension of those seen.
static bool fit_equality(Fitter *fitter, Formula shape) {
    Smt *smt = fitter->query->smt;
    size_t count = fitter->symbols.count;
    while (smt_check(smt, smt_and(smt, fitter->fits_points, shape)) == ANSWER_SATISFIABLE) {
        for (size_t i = 0; i <= count; i++)
            fitter->values[i] = smt_evaluate(smt, fitter->unknowns[i]);
        Formula holds = equation(fitter, fitter->values, fitter->symbols.items, fitter->values[count]);
        Answer answer = smt_check(smt, smt_and(smt, fitter->conjunction, smt_not(smt, holds)));
        if (answer != ANSWER_SATISFIABLE)
            return answer == ANSWER_UNSATISFIABLE;
        for (size_t i = 0; i < count; i++)
            fitter->values[i] = smt_evaluate(smt, fitter->symbols.items[i]);
        fitter->fits_points =
            smt_and(smt, fitter->fits_points,
                    equation(fitter, fitter->values, fitter->unknowns, fitter->unknowns[count]));
    }
    return false;
}

// In reduced echelon form: each equality starts at a dimension that is in no other.
Clauses hull_affine(const Query *query, Formula conjunction, Dimensions dimensions) {
    Smt *smt = query->smt;
    size_t count = dimensions.count;
    Fitter fitter = {query,
                     conjunction,
                     symbols_of(query, dimensions),
                     ARENA_NEW(smt->arena, Formula, count + 1),
                     ARENA_NEW(smt->arena, Formula, count + 1),
                     smt->yes};
    for (size_t i = 0; i <= count; i++)
        fitter.unknowns[i] = smt_symbol(smt, smt_real(smt));
    Formula zero = smt_numeral(smt, 0, smt_real(smt)), spares_pivots = smt->yes;
    Clauses hull = {0};
    for (size_t pivot = count; pivot-- > 0;) {
        Formula shape = smt_and(smt, spares_pivots,
                                smt_equal(smt, fitter.unknowns[pivot], smt_numeral(smt, 1, smt_real(smt))));
        for (size_t i = 0; i < pivot; i++)
            shape = smt_and(smt, shape, smt_equal(smt, fitter.unknowns[i], zero));
        SmtClause clause = {.is_equality = true};
        if (!fit_equality(&fitter, shape))
            continue;
        spares_pivots = smt_and(smt, spares_pivots, smt_equal(smt, fitter.unknowns[pivot], zero));
        if (make_form(smt, dimensions, fitter.values, &clause.form))
            clauses_add(query, &hull, clause, 1);
    }
    return hull;
}
