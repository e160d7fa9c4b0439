#include "plugin/refine/solver/optimal/roots.h"

#include "domains/smt/eliminate.h"
#include "domains/smt/smt.h"
#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/print.h"

// slope * symbol + rest, where the slope is a constant other than 0.
typedef struct {
    Formula slope, rest;
    bool is_rising;
} AffineTerm;

// Without a slope if the term is no such line.
static AffineTerm line_of(const Smt *smt, Formula term, Formula symbol) {
    Z3_sort sort = formula_sort(smt, symbol);
    Formula zero = smt_numeral(smt, 0, sort), one = smt_numeral(smt, 1, sort);
    if (!term || formula_sort(smt, term) != sort)
        return (AffineTerm){0};
    Formula rest = smt_substitute(smt, term, 1, &symbol, &zero);
    Formula slope =
        formula_normalise(smt, smt_subtract(smt, smt_substitute(smt, term, 1, &symbol, &one), rest));
    if (!Z3_is_numeral_ast(smt->z3, slope) || slope == zero)
        return (AffineTerm){0};
    return (AffineTerm){slope, rest, smt_simplify(smt, MAKE(smt, le, slope, zero)) == smt->no};
}

static Formula constant_of(const Smt *smt, Formula normal) {
    Formula first = formula_kind(smt, normal) == Z3_OP_ADD ? formula_operand(smt, normal, 0) : normal;
    return Z3_is_numeral_ast(smt->z3, first) ? first : smt_numeral(smt, 0, formula_sort(smt, normal));
}

// The whole part of the constant stays outside the division, which reads better.
static Formula zero_of(const Smt *smt, AffineTerm line) {
    Integer sign = line.is_rising ? 1 : -1;
    Formula dividend = formula_normalise(smt, smt_scale(smt, -sign, line.rest)),
            divisor = smt_simplify(smt, smt_scale(smt, sign, line.slope)),
            whole = MAKE(smt, div, constant_of(smt, dividend), divisor);
    dividend = smt_subtract(smt, dividend, MAKE(smt, mul, 2, (Formula[]){whole, divisor}));
    return formula_normalise(smt,
                             smt_add(smt, MAKE(smt, div, formula_normalise(smt, dividend), divisor), whole));
}

// NULL if the comparison is not linear in the symbol.
static Formula root_of(const Smt *smt, Formula atom, Formula symbol) {
    atom = formula_normalise(smt, atom);
    AffineTerm line = line_of(
        smt,
        atom_difference(smt, formula_kind(smt, atom) == Z3_OP_NOT ? formula_operand(smt, atom, 0) : atom),
        symbol);
    return line.slope ? zero_of(smt, line) : NULL;
}

Formula literal_upper_limit(const Smt *smt, Formula literal, Formula symbol) {
    literal = formula_normalise(smt, literal);
    bool holds = formula_kind(smt, literal) != Z3_OP_NOT;
    Formula atom = holds ? literal : formula_operand(smt, literal, 0),
            difference = atom_difference(smt, atom);
    Z3_decl_kind kind = formula_kind(smt, atom);
    if (!difference || kind == Z3_OP_EQ)
        return NULL;
    bool is_below = (kind == Z3_OP_LE || kind == Z3_OP_LT) == holds,
         is_strict = (kind == Z3_OP_LT || kind == Z3_OP_GT) == holds;
    Z3_sort sort = formula_sort(smt, difference);
    Formula excess = smt_add(smt, smt_scale(smt, is_below ? 1 : -1, difference),
                             smt_numeral(smt, is_strict && sort != smt_real(smt), sort));
    AffineTerm line = line_of(smt, excess, symbol);
    return line.slope && line.is_rising ? zero_of(smt, line) : NULL;
}

Formulas formula_roots(Smt *smt, Formula formula, Formula symbol) {
    Formulas atoms = formula_atoms(smt, formula), roots = {0};
    Table seen = {0};
    for (size_t i = 0; i < atoms.count; i++) {
        Formula root = root_of(smt, atoms.items[i], symbol);
        if (root && formula_set_add(smt->arena, &seen, root))
            VECTOR_PUSH(smt->arena, roots, root);
    }
    return roots;
}

// Chooses the least instance: it is the bound of the least invariant, which implies all other invariants.
Formula formula_instantiate(Smt *smt, Formula formula, Formula symbol) {
    Z3_sort sort = formula_sort(smt, symbol);
    Formulas roots = formula_roots(smt, formula, symbol);
    Formula best = NULL;
    int reach = sort != smt_real(smt);
    for (size_t i = 0; i < roots.count; i++) {
        for (int step = -reach; step <= reach; step++) {
            Formula term = formula_normalise(smt, smt_add(smt, roots.items[i], smt_numeral(smt, step, sort)));
            if ((!best || smt_holds(smt, MAKE(smt, lt, term, best))) &&
                smt_holds(smt, smt_substitute(smt, formula, 1, &symbol, &term)))
                best = term;
        }
    }
    return best ? formula_normalise(smt, smt_substitute(smt, formula, 1, &symbol, &best)) : NULL;
}
