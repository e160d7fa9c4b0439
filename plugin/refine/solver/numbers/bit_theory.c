#include "plugin/refine/solver/numbers/numbers.h"

typedef Z3_ast Binary(Z3_context, Z3_ast, Z3_ast);

static Z3_sort sort(const Smt *smt, Type type) {
    return smt_checked(smt, Z3_mk_bv_sort(smt->z3, type.bits));
}

static Formula constant(const Smt *smt, Type type, Integer pattern) {
    return smt_numeral(smt, pattern_in_view(pattern, type.bits, false), sort(smt, type));
}

static Formula fits(const Smt *smt, Number a) {
    (void)a;
    return smt->yes;
}

static Formula compare(const Smt *smt, Comparison comparison, Number a, Number b) {
    if (comparison == COMPARE_EQ)
        return smt_equal(smt, a.term, b.term);
    // With one kind of atom, a test and its opposite are one predicate.
    bool is_strict = comparison == COMPARE_SLT || comparison == COMPARE_ULT;
    Binary *at_most = comparison <= COMPARE_SLE ? Z3_mk_bvsle : Z3_mk_bvule;
    return is_strict ? smt_not(smt, smt_checked(smt, at_most(smt->z3, b.term, a.term)))
                     : smt_checked(smt, at_most(smt->z3, a.term, b.term));
}

static Formula apply(const Smt *smt, Arithmetic operation, Number a, Number b, Type type, bool is_exact) {
    static Binary *const MAKERS[] = {
        [ARITHMETIC_ADD] = Z3_mk_bvadd,   [ARITHMETIC_SUB] = Z3_mk_bvsub,   [ARITHMETIC_MUL] = Z3_mk_bvmul,
        [ARITHMETIC_SDIV] = Z3_mk_bvsdiv, [ARITHMETIC_UDIV] = Z3_mk_bvudiv, [ARITHMETIC_SREM] = Z3_mk_bvsrem,
        [ARITHMETIC_UREM] = Z3_mk_bvurem, [ARITHMETIC_SHL] = Z3_mk_bvshl,   [ARITHMETIC_LSHR] = Z3_mk_bvlshr,
        [ARITHMETIC_ASHR] = Z3_mk_bvashr, [ARITHMETIC_AND] = Z3_mk_bvand,   [ARITHMETIC_OR] = Z3_mk_bvor,
        [ARITHMETIC_XOR] = Z3_mk_bvxor};
    (void)type, (void)is_exact;
    if (operation < ARITHMETIC_SMIN)
        return smt_checked(smt, MAKERS[operation](smt->z3, a.term, b.term));
    Formula is_ordered = compare(smt, operation <= ARITHMETIC_SMAX ? COMPARE_SLE : COMPARE_ULE, a, b);
    bool is_least = operation == ARITHMETIC_SMIN || operation == ARITHMETIC_UMIN;
    return smt_choose(smt, is_ordered, is_least ? a.term : b.term, is_least ? b.term : a.term);
}

static Formula resize(const Smt *smt, Number a, bool is_signed, Type type) {
    if (type.bits <= a.type.bits)
        return type.bits == a.type.bits ? a.term : MAKE(smt, extract, type.bits - 1, 0, a.term);
    unsigned more = type.bits - a.type.bits;
    return is_signed ? MAKE(smt, sign_ext, more, a.term) : MAKE(smt, zero_ext, more, a.term);
}

// Computes in a width that is enough, and looks whether the result survives truncation.
static Formula overflows(const Smt *smt, Arithmetic operation, bool is_signed, Number a, Number b) {
    if (operation > ARITHMETIC_MUL)
        return NULL;
    Type wide = {TYPE_INTEGER, operation == ARITHMETIC_MUL ? 2 * a.type.bits : a.type.bits + 1, is_signed};
    Number x = {resize(smt, a, is_signed, wide), wide}, y = {resize(smt, b, is_signed, wide), wide};
    Number exact = {apply(smt, operation, x, y, wide, true), wide};
    Number narrow = {resize(smt, exact, is_signed, a.type), a.type};
    return smt_not(smt, smt_equal(smt, exact.term, resize(smt, narrow, is_signed, wide)));
}

const Theory bit_theory = {sort, constant, fits, apply, overflows, compare, resize, false};
