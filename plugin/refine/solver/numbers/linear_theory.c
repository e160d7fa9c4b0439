#include "plugin/refine/solver/numbers/numbers.h"

static Z3_sort sort(const Smt *smt, Type type) {
    (void)type;
    return smt_checked(smt, Z3_mk_int_sort(smt->z3));
}

static Formula whole(const Smt *smt, Integer value) {
    return smt_numeral(smt, value, sort(smt, OFFSET_TYPE));
}

static Formula constant(const Smt *smt, Type type, Integer pattern) {
    return whole(smt, pattern_in_view(pattern, type.bits, type.is_signed));
}

static Formula is_in(const Smt *smt, Formula term, Range range) {
    return smt_and(smt, MAKE(smt, le, whole(smt, range.low), term),
                   MAKE(smt, le, term, whole(smt, range.high)));
}

static Range range_of(Type type) {
    return range_of_type(type.bits, type.is_signed);
}

static Formula fits(const Smt *smt, Number a) {
    return is_in(smt, a.term, range_of(a.type));
}

// The term, which lies in `values`, modulo the size of `target`. A few cases are easier to solve than a
// remainder.
static Formula wrap(const Smt *smt, Formula term, Range values, Range target) {
    Integer size = target.high - target.low + 1;
    if (values.low < target.low - size || values.high > target.high + size) {
        Formula above_low = MAKE(smt, mod, smt_add(smt, term, whole(smt, -target.low)), whole(smt, size));
        return smt_add(smt, above_low, whole(smt, target.low));
    }
    Formula result = term;
    if (values.high > target.high)
        result = smt_choose(smt, MAKE(smt, le, term, whole(smt, target.high)), result,
                            smt_add(smt, term, whole(smt, -size)));
    if (values.low < target.low)
        result = smt_choose(smt, MAKE(smt, le, whole(smt, target.low), term), result,
                            smt_add(smt, term, whole(smt, size)));
    return result;
}

// A mathematical integer, and a range that holds it.
typedef struct {
    Formula term;
    Range values;
} ExactTerm;

static ExactTerm in_view(const Smt *smt, Number a, bool is_signed) {
    Integer value;
    if (smt_read_numeral(smt, a.term, &value)) {
        value = pattern_in_view(value, a.type.bits, is_signed);
        return (ExactTerm){whole(smt, value), range_point(value)};
    }
    Range view = range_of_type(a.type.bits, is_signed);
    return (ExactTerm){wrap(smt, a.term, range_of(a.type), view), view};
}

static ExactTerm times(const Smt *smt, ExactTerm a, Integer factor) {
    return (ExactTerm){smt_scale(smt, factor, a.term), range_multiply(a.values, range_point(factor))};
}

static Formula floor_divide(const Smt *smt, Formula term, Integer divisor) {
    return MAKE(smt, div, term, whole(smt, divisor));
}

// Towards zero.
static ExactTerm quotient(const Smt *smt, ExactTerm a, Integer divisor) {
    Integer size = divisor < 0 ? -divisor : divisor;
    Formula result = floor_divide(smt, a.term, size);
    if (a.values.low < 0)
        result = smt_choose(smt, MAKE(smt, le, whole(smt, 0), a.term), result,
                            smt_scale(smt, -1, floor_divide(smt, smt_scale(smt, -1, a.term), size)));
    return (ExactTerm){smt_scale(smt, divisor < 0 ? -1 : 1, result), range_join(a.values, range_point(0))};
}

static ExactTerm rest_of(const Smt *smt, ExactTerm a, Integer divisor) {
    Formula size = whole(smt, divisor < 0 ? -divisor : divisor), result = MAKE(smt, mod, a.term, size);
    if (a.values.low < 0)
        result = smt_choose(smt, MAKE(smt, le, whole(smt, 0), a.term), result,
                            smt_scale(smt, -1, MAKE(smt, mod, smt_scale(smt, -1, a.term), size)));
    return (ExactTerm){result, range_join(a.values, range_point(0))};
}

static ExactTerm apply_with_constant(const Smt *smt, Arithmetic operation, ExactTerm a, Integer b,
                                     unsigned bits) {
    bool is_count = b >= 0 && b < bits;
    if (operation == ARITHMETIC_MUL || (operation == ARITHMETIC_SHL && is_count))
        return times(smt, a, operation == ARITHMETIC_MUL ? b : (Integer)1 << b);
    if ((operation == ARITHMETIC_LSHR || operation == ARITHMETIC_ASHR) && is_count)
        return (ExactTerm){floor_divide(smt, a.term, (Integer)1 << b), range_join(a.values, range_point(0))};
    if ((operation == ARITHMETIC_SDIV || operation == ARITHMETIC_UDIV) && b != 0)
        return quotient(smt, a, b);
    if ((operation == ARITHMETIC_SREM || operation == ARITHMETIC_UREM) && b != 0)
        return rest_of(smt, a, b);
    if (operation == ARITHMETIC_AND && b >= 0 && (b & (b + 1)) == 0)
        return (ExactTerm){MAKE(smt, mod, a.term, whole(smt, b + 1)), {0, b}};
    if (operation == ARITHMETIC_XOR && pattern_in_view(b, bits, true) == -1)
        return (ExactTerm){smt_subtract(smt, whole(smt, -1), a.term),
                           range_add(range_negate(a.values), range_point(-1))};
    return (ExactTerm){0};
}

static ExactTerm apply_exactly(const Smt *smt, Arithmetic operation, ExactTerm a, ExactTerm b,
                               unsigned bits) {
    if (operation == ARITHMETIC_ADD || operation == ARITHMETIC_SUB) {
        b = times(smt, b, operation == ARITHMETIC_ADD ? 1 : -1);
        return (ExactTerm){smt_add(smt, a.term, b.term), range_add(a.values, b.values)};
    }
    if (operation >= ARITHMETIC_SMIN) {
        bool is_least = operation == ARITHMETIC_SMIN || operation == ARITHMETIC_UMIN;
        return (ExactTerm){smt_choose(smt, MAKE(smt, le, a.term, b.term), is_least ? a.term : b.term,
                                      is_least ? b.term : a.term),
                           range_join(a.values, b.values)};
    }
    if (range_is_point(b.values))
        return apply_with_constant(smt, operation, a, b.values.low, bits);
    bool commutes = operation == ARITHMETIC_MUL || operation >= ARITHMETIC_AND;
    return commutes && range_is_point(a.values) ? apply_with_constant(smt, operation, b, a.values.low, bits)
                                                : (ExactTerm){0};
}

// The view in which the operation reads its operands, where it matters; and else the preferred one.
static bool reads_signed(Arithmetic operation, bool preferred) {
    switch (operation) {
    case ARITHMETIC_SDIV:
    case ARITHMETIC_SREM:
    case ARITHMETIC_ASHR:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
        return true;
    case ARITHMETIC_UDIV:
    case ARITHMETIC_UREM:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_UMIN:
    case ARITHMETIC_UMAX:
        return false;
    case ARITHMETIC_ADD:
    case ARITHMETIC_SUB:
    case ARITHMETIC_MUL:
    case ARITHMETIC_SHL:
    case ARITHMETIC_AND:
    case ARITHMETIC_OR:
    case ARITHMETIC_XOR:
        return preferred;
    }
}

static Formula apply(const Smt *smt, Arithmetic operation, Number a, Number b, Type type, bool is_exact) {
    bool is_signed = reads_signed(operation, is_exact || type.is_signed);
    ExactTerm result =
        apply_exactly(smt, operation, in_view(smt, a, is_signed), in_view(smt, b, is_signed), type.bits);
    if (!result.term)
        return NULL;
    return wrap(smt, result.term, is_exact ? range_of_type(type.bits, true) : result.values, range_of(type));
}

static Formula overflows(const Smt *smt, Arithmetic operation, bool is_signed, Number a, Number b) {
    ExactTerm result =
        apply_exactly(smt, operation, in_view(smt, a, is_signed), in_view(smt, b, is_signed), a.type.bits);
    return result.term ? smt_not(smt, is_in(smt, result.term, range_of_type(a.type.bits, is_signed))) : NULL;
}

static Formula compare(const Smt *smt, Comparison comparison, Number a, Number b) {
    bool prefers_signed = Z3_is_numeral_ast(smt->z3, a.term) ? b.type.is_signed : a.type.is_signed;
    bool is_signed = comparison == COMPARE_EQ ? prefers_signed : comparison <= COMPARE_SLE;
    Formula x = in_view(smt, a, is_signed).term, y = in_view(smt, b, is_signed).term;
    if (comparison == COMPARE_EQ)
        return smt_equal(smt, x, y);
    return comparison == COMPARE_SLT || comparison == COMPARE_ULT ? smt_not(smt, MAKE(smt, le, y, x))
                                                                  : MAKE(smt, le, x, y);
}

static Formula resize(const Smt *smt, Number a, bool is_signed, Type type) {
    ExactTerm value = in_view(smt, a, type.bits > a.type.bits ? is_signed : a.type.is_signed);
    return wrap(smt, value.term, value.values, range_of(type));
}

const Theory linear_theory = {sort, constant, fits, apply, overflows, compare, resize, true};
