#include "plugin/refine/solver/numbers/numbers.h"

// What a truth value is widened to for arithmetic.
static const Type BYTE = {TYPE_INTEGER, 8, true};

Integer pattern_in_view(Integer pattern, unsigned bits, bool is_signed) {
    Natural shifted = (Natural)pattern << (128 - bits);
    return is_signed ? (Integer)shifted >> (128 - bits) : (Integer)(shifted >> (128 - bits));
}

Z3_sort number_sort(Algebra algebra, Type type) {
    return type.bits == 1 ? smt_boolean(algebra.smt) : algebra.theory->sort(algebra.smt, type);
}

Number number_constant(Algebra algebra, Type type, Integer pattern) {
    return (Number){type.bits == 1 ? smt_truth(algebra.smt, pattern & 1)
                                   : algebra.theory->constant(algebra.smt, type, pattern),
                    type};
}

bool number_read(Algebra algebra, Number a, bool is_signed, Integer *value) {
    *value = a.term == algebra.smt->yes;
    bool is_constant =
        a.type.bits == 1 ? *value || a.term == algebra.smt->no : smt_read_numeral(algebra.smt, a.term, value);
    *value = pattern_in_view(*value, a.type.bits, is_signed);
    return is_constant;
}

Formula number_fits(Algebra algebra, Number a) {
    return a.type.bits == 1 ? algebra.smt->yes : algebra.theory->fits(algebra.smt, a);
}

static bool read_interval(Algebra algebra, Number a, Interval *interval) {
    Integer value;
    if (!number_read(algebra, a, true, &value))
        return false;
    *interval = interval_constant(a.type.bits, value);
    return true;
}

static Number apply_to_truths(Algebra algebra, Arithmetic operation, Number a, Number b, Type type) {
    const Smt *smt = algebra.smt;
    if (operation == ARITHMETIC_AND || operation == ARITHMETIC_MUL)
        return (Number){smt_and(smt, a.term, b.term), type};
    if (operation == ARITHMETIC_OR)
        return (Number){smt_or(smt, a.term, b.term), type};
    bool differs = operation == ARITHMETIC_XOR || operation == ARITHMETIC_ADD || operation == ARITHMETIC_SUB;
    return (Number){differs ? smt_not(smt, smt_equal(smt, a.term, b.term)) : NULL, type};
}

Number number_apply(Algebra algebra, Arithmetic operation, Number a, Number b, Type type, bool is_exact) {
    if (type.bits == 1)
        return apply_to_truths(algebra, operation, a, b, type);
    Interval x, y;
    bool is_b_constant = read_interval(algebra, b, &y);
    if (is_b_constant && read_interval(algebra, a, &x)) {
        Interval result = interval_apply(operation, x, y);
        if (result.is_empty)
            return (Number){NULL, type};
        if (result.signed_low == result.signed_high)
            return number_constant(algebra, type, result.signed_low);
    }
    if (is_b_constant && (operation == ARITHMETIC_ADD || operation == ARITHMETIC_MUL) &&
        y.signed_low == (operation == ARITHMETIC_MUL))
        return number_resize(algebra, a, true, type);
    return (Number){algebra.theory->apply(algebra.smt, operation, a, b, type, is_exact), type};
}

Formula number_overflows(Algebra algebra, Arithmetic operation, bool is_signed, Number a, Number b) {
    Interval x, y;
    if (read_interval(algebra, a, &x) && read_interval(algebra, b, &y)) {
        Truth truth = interval_overflows(operation, is_signed, x, y);
        if (truth != TRUTH_UNKNOWN)
            return smt_truth(algebra.smt, truth == TRUTH_TRUE);
    }
    if (a.type.bits == 1)
        return NULL;
    if (operation != ARITHMETIC_SDIV)
        return algebra.theory->overflows(algebra.smt, operation, is_signed, a, b);
    return smt_and(algebra.smt,
                   number_within(algebra, a, true, range_point(range_of_type(a.type.bits, true).low)),
                   number_within(algebra, b, true, range_point(-1)));
}

// A truth value that C has widened is a choice between two constants.
static bool is_flag(const Smt *smt, Formula term) {
    return formula_kind(smt, term) == Z3_OP_ITE &&
           Z3_is_numeral_ast(smt->z3, formula_operand(smt, term, 1)) &&
           Z3_is_numeral_ast(smt->z3, formula_operand(smt, term, 2));
}

static Number flag_side(const Smt *smt, Number flag, unsigned index) {
    return (Number){formula_operand(smt, flag.term, index), flag.type};
}

Formula number_compare(Algebra algebra, Comparison comparison, Number a, Number b) {
    const Smt *smt = algebra.smt;
    if (comparison == COMPARE_NE)
        return smt_not(smt, number_compare(algebra, COMPARE_EQ, a, b));
    if (a.type.bits == 1 && comparison == COMPARE_EQ)
        return smt_equal(smt, a.term, b.term);
    if (a.type.bits == 1)
        return number_compare(algebra, comparison, number_resize(algebra, a, true, BYTE),
                              number_resize(algebra, b, true, BYTE));
    Interval x, y;
    bool is_b_constant = read_interval(algebra, b, &y);
    if (is_b_constant && read_interval(algebra, a, &x))
        return smt_truth(smt, interval_compare(comparison, x, y) == TRUTH_TRUE);
    if (is_b_constant && is_flag(smt, a.term))
        return smt_choose(smt, formula_operand(smt, a.term, 0),
                          number_compare(algebra, comparison, flag_side(smt, a, 1), b),
                          number_compare(algebra, comparison, flag_side(smt, a, 2), b));
    return algebra.theory->compare(smt, comparison, a, b);
}

Number number_resize(Algebra algebra, Number a, bool is_signed, Type type) {
    const Smt *smt = algebra.smt;
    Integer value;
    if (a.type.bits == type.bits && (type.bits == 1 || a.type.is_signed == type.is_signed))
        return (Number){a.term, type};
    if (number_read(algebra, a, is_signed, &value))
        return number_constant(algebra, type, value);
    if (a.type.bits == 1)
        return (Number){smt_choose(smt, a.term, number_constant(algebra, type, is_signed ? -1 : 1).term,
                                   number_constant(algebra, type, 0).term),
                        type};
    if (is_flag(smt, a.term))
        return (Number){smt_choose(smt, formula_operand(smt, a.term, 0),
                                   number_resize(algebra, flag_side(smt, a, 1), is_signed, type).term,
                                   number_resize(algebra, flag_side(smt, a, 2), is_signed, type).term),
                        type};
    if (type.bits > 1)
        return (Number){algebra.theory->resize(smt, a, is_signed, type), type};
    Number one = number_constant(algebra, a.type, 1);
    return (Number){number_compare(algebra, COMPARE_EQ,
                                   number_apply(algebra, ARITHMETIC_AND, a, one, a.type, false), one),
                    type};
}

Formula number_within(Algebra algebra, Number a, bool is_signed, Range range) {
    Range all = range_of_type(a.type.bits, is_signed);
    range = range_meet(range, all);
    if (range_is_empty(range))
        return algebra.smt->no;
    Type type = {TYPE_INTEGER, a.type.bits, is_signed};
    Number low = number_constant(algebra, type, range.low), high = number_constant(algebra, type, range.high);
    if (range_is_point(range))
        return number_compare(algebra, COMPARE_EQ, a, low);
    Comparison at_most = is_signed ? COMPARE_SLE : COMPARE_ULE;
    return smt_and(algebra.smt,
                   range.low == all.low ? algebra.smt->yes : number_compare(algebra, at_most, low, a),
                   range.high == all.high ? algebra.smt->yes : number_compare(algebra, at_most, a, high));
}
