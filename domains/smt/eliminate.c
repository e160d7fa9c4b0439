#include "domains/smt/eliminate.h"

#include "domains/smt/smt.h"

enum { RESOURCES_PER_EVALUATION = 50 };
// Projection goes through the remainders of a small divisor, and through the quotients of a larger one.
enum { LARGEST_SMALL_DIVISOR = 64 };

Formulas formula_atoms(Smt *smt, Formula formula) {
    Formulas parts = formula_parts(smt, formula);
    size_t count = 0;
    for (size_t i = 0; i < parts.count; i++)
        if (formula_is_atom(smt, parts.items[i]))
            parts.items[count++] = parts.items[i];
    parts.count = count;
    return parts;
}

Formula atom_difference(const Smt *smt, Formula atom) {
    Z3_decl_kind kind = formula_kind(smt, atom);
    if (kind != Z3_OP_EQ && (kind < Z3_OP_LE || kind > Z3_OP_GT))
        return NULL;
    return smt_subtract(smt, formula_operand(smt, atom, 0), formula_operand(smt, atom, 1));
}

// By its values at the origin and at the unit points.
const Formula *term_coefficients(const Smt *smt, Formula term, Formulas symbols) {
    Formula *point = ARENA_NEW(smt->arena, Formula, symbols.count),
            *found = ARENA_NEW(smt->arena, Formula, symbols.count + 1);
    for (size_t i = symbols.count + 1; i-- > 0;) {
        for (size_t j = 0; j < symbols.count; j++)
            point[j] = smt_numeral(smt, i == j, smt_real(smt));
        Formula value = smt_substitute(smt, term, symbols.count, symbols.items, point);
        found[i] =
            smt_simplify(smt, i == symbols.count ? value : smt_subtract(smt, value, found[symbols.count]));
    }
    return found;
}

static bool divides_by(const Smt *smt, Formula term, bool is_large) {
    Integer divisor;
    if (formula_kind(smt, term) != Z3_OP_IDIV && formula_kind(smt, term) != Z3_OP_MOD)
        return false;
    return is_large == (smt_read_numeral(smt, formula_operand(smt, term, 1), &divisor) &&
                        divisor > LARGEST_SMALL_DIVISOR);
}

static Formula find_division(Smt *smt, Formula formula) {
    ArenaMark mark = arena_mark(smt->arena);
    Formulas parts = formula_parts(smt, formula);
    Formula found = NULL;
    for (size_t i = 0; i < parts.count && !found; i++)
        if (divides_by(smt, parts.items[i], false))
            found = parts.items[i];
    arena_release(smt->arena, mark);
    return found;
}

// Divisors are positive constants.
Formula smt_purify(Smt *smt, Formula formula) {
    for (Formula found; (found = find_division(smt, formula));) {
        Formula dividend = formula_operand(smt, found, 0), divisor = formula_operand(smt, found, 1);
        Z3_sort sort = formula_sort(smt, found);
        Formula quotient = smt_symbol(smt, sort);
        Formula rest = smt_subtract(smt, dividend, MAKE(smt, mul, 2, (Formula[]){divisor, quotient}));
        formula =
            smt_substitute(smt, formula, 2,
                           (Formula[]){MAKE(smt, div, dividend, divisor), MAKE(smt, mod, dividend, divisor)},
                           (Formula[]){quotient, rest});
        formula = smt_and(
            smt, formula,
            smt_and(smt, MAKE(smt, le, smt_numeral(smt, 0, sort), rest), MAKE(smt, lt, rest, divisor)));
    }
    return formula;
}

// Collects literals that hold in the model and together give a formula its value there.
typedef struct {
    Smt *smt;
    Table explained;
    Formulas literals;
} Explainer;

static void explain(Explainer *explainer, Formula formula);

static Formula fix_quotient(Explainer *explainer, Formula dividend, Formula divisor, bool wants_remainder) {
    Smt *smt = explainer->smt;
    Formula quotient = smt_evaluate(smt, MAKE(smt, div, dividend, divisor));
    Formula rest =
        smt_subtract(smt, dividend, smt_simplify(smt, MAKE(smt, mul, 2, (Formula[]){divisor, quotient})));
    VECTOR_PUSH(smt->arena, explainer->literals,
                MAKE(smt, le, smt_numeral(smt, 0, formula_sort(smt, rest)), rest));
    VECTOR_PUSH(smt->arena, explainer->literals, MAKE(smt, lt, rest, divisor));
    return wants_remainder ? rest : quotient;
}

// The term with each choice made as in the model.
static Formula resolve(Explainer *explainer, Formula term) {
    enum { MOST_OPERANDS = 64 };
    Smt *smt = explainer->smt;
    if (formula_kind(smt, term) == Z3_OP_ITE) {
        Formula condition = formula_operand(smt, term, 0);
        explain(explainer, condition);
        return resolve(explainer, formula_operand(smt, term, smt_holds(smt, condition) ? 1 : 2));
    }
    unsigned arity = formula_arity(smt, term);
    if (arity == 0 || arity > MOST_OPERANDS || smt_is_spent(smt))
        return term;
    Formula operands[MOST_OPERANDS];
    smt->spent += arity;
    for (unsigned i = 0; i < arity; i++)
        operands[i] = resolve(explainer, formula_operand(smt, term, i));
    if (arity == 2 && divides_by(smt, term, true))
        return fix_quotient(explainer, operands[0], operands[1], formula_kind(smt, term) == Z3_OP_MOD);
    return smt_checked(smt, Z3_update_term(smt->z3, term, arity, operands));
}

static void explain_atom(Explainer *explainer, Formula atom) {
    Smt *smt = explainer->smt;
    atom = resolve(explainer, atom);
    bool holds = smt_holds(smt, atom);
    if (!holds && formula_kind(smt, atom) == Z3_OP_EQ) {
        Formula a = formula_operand(smt, atom, 0), b = formula_operand(smt, atom, 1);
        atom = smt_holds(smt, MAKE(smt, le, a, b)) ? MAKE(smt, le, b, a) : MAKE(smt, le, a, b);
    }
    VECTOR_PUSH(smt->arena, explainer->literals, holds ? atom : smt_not(smt, atom));
}

// Of the operands that each decide it, one that is explained already is best. NULL if all are needed.
static Formula deciding_operand(Explainer *explainer, Formula formula) {
    Smt *smt = explainer->smt;
    Z3_decl_kind kind = formula_kind(smt, formula);
    Formula found = NULL;
    for (unsigned i = 0; (kind == Z3_OP_AND || kind == Z3_OP_OR) && i < formula_arity(smt, formula); i++) {
        Formula operand = formula_operand(smt, formula, i);
        if ((!found || formula_set_has(&explainer->explained, operand)) &&
            smt_holds(smt, operand) == (kind == Z3_OP_OR))
            found = operand;
    }
    return found;
}

static void explain(Explainer *explainer, Formula formula) {
    Smt *smt = explainer->smt;
    if (!formula_set_add(smt->arena, &explainer->explained, formula))
        return;
    smt->spent += RESOURCES_PER_EVALUATION;
    Formula deciding = deciding_operand(explainer, formula);
    if (formula_is_atom(smt, formula)) {
        explain_atom(explainer, formula);
    } else if (deciding) {
        explain(explainer, deciding);
    } else if (formula_kind(smt, formula) == Z3_OP_ITE) {
        explain(explainer, formula_operand(smt, formula, 0));
        explain(explainer,
                formula_operand(smt, formula, smt_holds(smt, formula_operand(smt, formula, 0)) ? 1 : 2));
    } else {
        for (unsigned i = 0; i < formula_arity(smt, formula); i++)
            explain(explainer, formula_operand(smt, formula, i));
    }
}

static bool is_among(Formulas list, Formula formula) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] == formula)
            return true;
    return false;
}

static Formulas symbols_besides(Smt *smt, Formula formula, Formulas kept) {
    Formulas parts = formula_parts(smt, formula);
    size_t count = 0;
    for (size_t i = 0; i < parts.count; i++)
        if (formula_kind(smt, parts.items[i]) == Z3_OP_UNINTERPRETED && !is_among(kept, parts.items[i]))
            parts.items[count++] = parts.items[i];
    parts.count = count;
    return parts;
}

Formulas smt_explain_model(Smt *smt, Formula formula) {
    Explainer explainer = {.smt = smt};
    explain(&explainer, formula);
    Formulas literals = {0};
    for (size_t i = 0; i < explainer.literals.count; i++) {
        Formula literal = explainer.literals.items[i];
        bool is_equality = formula_kind(smt, literal) == Z3_OP_EQ;
        for (unsigned side = 0; is_equality && side < 2; side++)
            VECTOR_PUSH(
                smt->arena, literals,
                MAKE(smt, le, formula_operand(smt, literal, side), formula_operand(smt, literal, 1 - side)));
        if (!is_equality)
            VECTOR_PUSH(smt->arena, literals, literal);
    }
    return literals;
}

Formula smt_project_model(Smt *smt, Formula formula, Formulas kept) {
    ArenaMark mark = arena_mark(smt->arena);
    Explainer explainer = {.smt = smt};
    explain(&explainer, formula);
    Formula cube = explainer.literals.count
                       ? MAKE(smt, and, (unsigned)explainer.literals.count, explainer.literals.items)
                       : smt->yes;
    Formulas bound = symbols_besides(smt, cube, kept);
    if (bound.count)
        cube = smt_checked(smt, Z3_qe_model_project(smt->z3, smt->model, (unsigned)bound.count,
                                                    (const Z3_app *)bound.items, cube));
    arena_release(smt->arena, mark);
    return smt_simplify(smt, cube);
}

// Drops the literals that the others imply, which keeps later formulas small.
static Formula tidy(Smt *smt, Formula cube, Formula context) {
    Formula kept = smt->yes;
    unsigned count = formula_kind(smt, cube) == Z3_OP_AND ? formula_arity(smt, cube) : 0;
    for (unsigned i = 0; i < count; i++) {
        Formula literal = formula_operand(smt, cube, i), others = smt_and(smt, context, kept);
        for (unsigned j = i + 1; j < count; j++)
            others = smt_and(smt, others, formula_operand(smt, cube, j));
        if (!smt_refutes(smt, smt_and(smt, others, smt_not(smt, literal))))
            kept = smt_and(smt, kept, literal);
    }
    return count ? kept : cube;
}

Formula smt_eliminate(Smt *smt, Formula formula, Formulas kept, Formula context, size_t most_cases,
                      bool *is_complete) {
    Formula cases = smt->no;
    formula = smt_purify(smt, formula);
    for (size_t count = 0;; count++) {
        Answer answer = smt_check(smt, smt_and(smt, smt_and(smt, formula, context), smt_not(smt, cases)));
        if (answer != ANSWER_SATISFIABLE || count == most_cases) {
            *is_complete &= answer == ANSWER_UNSATISFIABLE;
            return cases;
        }
        cases = smt_or(smt, cases, tidy(smt, smt_project_model(smt, formula, kept), context));
    }
}
