// Arithmetic. Each result holds the exact real one and its roundings in both directions.
#include "domains/real/rounding.h"

static bool has_zero(Real a) {
    return a.low <= 0 && a.high >= 0;
}

static bool has_infinity(Real a) {
    return isinf(a.low) || isinf(a.high);
}

static Real negated(Real a) {
    return (Real){-a.high, -a.low, a.may_be_nan};
}

static Real absolute(Real a) {
    Real magnitudes = real_join(a, negated(a));
    if (real_has_numbers(a))
        magnitudes.low = has_zero(a) ? 0 : fmin(fabs(a.low), fabs(a.high));
    return magnitudes;
}

// For an operation that is monotone in each operand. From here on, operands have numbers.
static Real over_corners(Real (*enclose)(double, double), Real a, Real b) {
    return real_join(real_join(enclose(a.low, b.low), enclose(a.low, b.high)),
                     real_join(enclose(a.high, b.low), enclose(a.high, b.high)));
}

static Real sums(Real a, Real b) {
    Real result = over_corners(enclose_sum, a, b);
    result.may_be_nan =
        (a.low == -INFINITY && b.high == INFINITY) || (a.high == INFINITY && b.low == -INFINITY);
    return result;
}

static Real products(Real a, Real b) {
    Real result = over_corners(enclose_product, a, b);
    result.may_be_nan = (has_zero(a) && has_infinity(b)) || (has_infinity(a) && has_zero(b));
    return result;
}

static Real quotients(Real a, Real b) {
    Real result = {-INFINITY, INFINITY, false}; // a zero divisor has either sign
    if (!has_zero(b))
        result = over_corners(enclose_quotient, a, b);
    else if (a.low == 0 && a.high == 0)
        result = a;
    result.may_be_nan = (has_zero(a) && has_zero(b)) || (has_infinity(a) && has_infinity(b));
    return result;
}

// A remainder is exact, has the dividend's sign, and is smaller than the divisor.
static Real remainders(unsigned bits, Real a, Real b) {
    Real divisor = absolute(b);
    if (a.low == a.high && divisor.low == divisor.high)
        return real_point(fmod(a.low, divisor.low));
    if (absolute(a).high < divisor.low)
        return a;
    double limit = strictly_below(bits, divisor.high);
    return (Real){fmax(fmin(a.low, 0), -limit), fmin(fmax(a.high, 0), limit), has_infinity(a) || has_zero(b)};
}

static Real on_numbers(RealBinary operation, unsigned bits, Real a, Real b) {
    switch (operation) {
    case REAL_ADD:
        return sums(a, b);
    case REAL_SUB:
        return sums(a, negated(b));
    case REAL_MUL:
        return products(a, b);
    case REAL_DIV:
        return quotients(a, b);
    case REAL_REM:
    case REAL_MIN:
    case REAL_MAX:
    case REAL_COPYSIGN:
        return remainders(bits, a, b);
    }
}

static Real arithmetic(RealBinary operation, unsigned bits, Real a, Real b) {
    Real result = real_has_numbers(a) && real_has_numbers(b) ? on_numbers(operation, bits, a, b) : REAL_EMPTY;
    result.may_be_nan |= a.may_be_nan || b.may_be_nan;
    return result;
}

static Real minima(Real a, Real b) {
    Real result = REAL_EMPTY;
    if (real_has_numbers(a) && real_has_numbers(b))
        result = (Real){fmin(a.low, b.low), fmin(a.high, b.high), false};
    if (a.may_be_nan)
        result = real_join(result, b);
    if (b.may_be_nan)
        result = real_join(result, a);
    result.may_be_nan = a.may_be_nan && b.may_be_nan;
    return result;
}

// Zero and NaN have either sign.
static Real with_sign(Real a, Real sign) {
    Real positive = absolute(a);
    if (!sign.may_be_nan && !has_zero(sign))
        return sign.low > 0 ? positive : negated(positive);
    return real_join(positive, negated(positive));
}

Real real_binary(RealBinary operation, unsigned bits, Real a, Real b) {
    if (real_is_empty(a) || real_is_empty(b))
        return REAL_EMPTY;
    switch (operation) {
    case REAL_MIN:
        return round_to_format(bits, minima(a, b));
    case REAL_MAX:
        return round_to_format(bits, negated(minima(negated(a), negated(b))));
    case REAL_COPYSIGN:
        return round_to_format(bits, with_sign(a, b));
    case REAL_ADD:
    case REAL_SUB:
    case REAL_MUL:
    case REAL_DIV:
    case REAL_REM:
        return round_to_format(bits, arithmetic(operation, bits, a, b));
    }
}

static Real squares(Real a) {
    a = absolute(a);
    return (Real){enclose_product(a.low, a.low).low, enclose_product(a.high, a.high).high, a.may_be_nan};
}

static Real roots(Real a) {
    if (a.high < 0)
        return real_point(NAN);
    return (Real){enclose_root(fmax(a.low, 0)).low, enclose_root(a.high).high, a.may_be_nan || a.low < 0};
}

static Real unrounded(RealUnary operation, Real a) {
    switch (operation) {
    case REAL_NEGATE:
        return negated(a);
    case REAL_ABSOLUTE:
        return absolute(a);
    case REAL_SQUARE:
        return squares(a);
    case REAL_SQRT:
        return roots(a);
    case REAL_FLOOR:
        return (Real){floor(a.low), floor(a.high), a.may_be_nan};
    case REAL_CEIL:
        return (Real){ceil(a.low), ceil(a.high), a.may_be_nan};
    case REAL_TRUNC:
        return (Real){trunc(a.low), trunc(a.high), a.may_be_nan};
    case REAL_ROUND:
        return (Real){floor(a.low), ceil(a.high), a.may_be_nan};
    case REAL_RESIZE:
        break;
    }
    return a;
}

Real real_unary(RealUnary operation, unsigned bits, Real a) {
    return round_to_format(bits, real_has_numbers(a) ? unrounded(operation, a) : a);
}
