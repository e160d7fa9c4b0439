// Making formulas and taking them apart. The connectives fold constants.
#ifndef AI_DOMAINS_SMT_FORMULAS_H
#define AI_DOMAINS_SMT_FORMULAS_H

#include "domains/smt/context.h"
#include "domains/support/table.h"

Z3_sort smt_boolean(const Smt *smt);
Z3_sort smt_real(const Smt *smt);
Formula smt_symbol(Smt *smt, Z3_sort sort);
Formula smt_numeral(const Smt *smt, Integer value, Z3_sort sort);
// False unless it is a whole number of at most 38 digits. A bit vector is read as unsigned.
bool smt_read_numeral(const Smt *smt, Formula term, Integer *value);

static inline Formula smt_truth(const Smt *smt, bool holds) {
    return holds ? smt->yes : smt->no;
}
Formula smt_not(const Smt *smt, Formula a);
Formula smt_and(const Smt *smt, Formula a, Formula b);
Formula smt_or(const Smt *smt, Formula a, Formula b);
static inline Formula smt_implies(const Smt *smt, Formula a, Formula b) {
    return smt_or(smt, smt_not(smt, a), b);
}
Formula smt_equal(const Smt *smt, Formula a, Formula b);
Formula smt_choose(const Smt *smt, Formula condition, Formula if_so, Formula if_not);
// On integers or reals.
Formula smt_add(const Smt *smt, Formula a, Formula b);
Formula smt_subtract(const Smt *smt, Formula a, Formula b);
Formula smt_scale(const Smt *smt, Integer factor, Formula a);

Formula smt_substitute(const Smt *smt, Formula formula, size_t count, const Formula *from, const Formula *to);
Formula smt_simplify(const Smt *smt, Formula formula);

// Z3_OP_UNINTERPRETED for a symbol.
Z3_decl_kind formula_kind(const Smt *smt, Formula formula);
unsigned formula_arity(const Smt *smt, Formula formula);
Formula formula_operand(const Smt *smt, Formula formula, unsigned index);
Z3_sort formula_sort(const Smt *smt, Formula formula);
// Whether it is a truth value that no connective makes from others.
bool formula_is_atom(const Smt *smt, Formula formula);
// The highest number of a symbol in it, or 0.
uint32_t formula_last_symbol(Smt *smt, Formula formula);

// Sets of formulas. Adding tells whether the formula is new.
bool formula_set_has(const Table *set, Formula formula);
bool formula_set_add(Arena *arena, Table *set, Formula formula);
// Appends the parts of the formula, itself first, that are not in `seen`, and adds them there. It does not
// look inside those that are.
void formula_list_parts(Smt *smt, Formula formula, Table *seen, Formulas *parts);
Formulas formula_parts(Smt *smt, Formula formula);

#endif
