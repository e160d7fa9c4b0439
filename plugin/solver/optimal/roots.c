#include "plugin/solver/optimal/roots.h"

#include "domains/smt/eliminate.h"
#include "plugin/solver/numbers/formats.h"
#include "plugin/solver/optimal/print.h"

// NULL if the comparison is not linear in the symbol.
static Formula root_of(const Smt *smt, Formula atom, Formula symbol) {
    Z3_sort sort = formula_sort(smt, symbol);
    Formula difference = atom_difference(smt, atom), zero = smt_numeral(smt, 0, sort),
            one = smt_numeral(smt, 1, sort);
    if (!difference || formula_sort(smt, difference) != sort)
        return NULL;
    Formula rest = smt_substitute(smt, difference, 1, &symbol, &zero);
    Formula slope =
        formula_normalise(smt, smt_subtract(smt, smt_substitute(smt, difference, 1, &symbol, &one), rest));
    if (!Z3_is_numeral_ast(smt->z3, slope) || slope == zero)
        return NULL;
    Integer sign = smt_simplify(smt, MAKE(smt, le, slope, zero)) == smt->yes ? -1 : 1;
    return formula_normalise(
        smt, MAKE(smt, div, smt_scale(smt, -sign, rest), smt_simplify(smt, smt_scale(smt, sign, slope))));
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

// The least one, since that is the bound of the least invariant, which serves wherever any does.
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
