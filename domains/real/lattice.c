// Order, widening and comparisons.
#include "domains/real/rounding.h"

#include <float.h>
#include <stddef.h>

Real real_full(void) {
    return (Real){-INFINITY, INFINITY, true};
}

Real real_point(double value) {
    if (isnan(value))
        return (Real){INFINITY, -INFINITY, true};
    return round_to_format((float)value == value ? 32 : 64, (Real){value, value, false});
}

bool real_is_empty(Real a) {
    return !real_has_numbers(a) && !a.may_be_nan;
}

bool real_includes(Real outer, Real inner) {
    if (inner.may_be_nan && !outer.may_be_nan)
        return false;
    return !real_has_numbers(inner) || (outer.low <= inner.low && inner.high <= outer.high);
}

Real real_join(Real a, Real b) {
    Real result = real_has_numbers(a) ? a : b;
    if (real_has_numbers(b)) {
        result.low = b.low < result.low ? b.low : result.low;
        result.high = b.high > result.high ? b.high : result.high;
    }
    result.may_be_nan = a.may_be_nan || b.may_be_nan;
    return result;
}

Real real_meet(Real a, Real b) {
    Real result = {a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high, false};
    if (!real_has_numbers(result))
        result = REAL_EMPTY;
    result.may_be_nan = a.may_be_nan && b.may_be_nan;
    return result;
}

static double threshold_above(double value) {
    static const double thresholds[] = {-1, 0, 1, 0x1p30, FLT_MAX, INFINITY};
    size_t index = 0;
    while (thresholds[index] < value)
        index++;
    return thresholds[index];
}

Real real_widen(Real before, Real after) {
    Real result = real_join(before, after);
    if (!real_has_numbers(before))
        return result;
    if (result.low < before.low)
        result.low = 0 - threshold_above(-result.low);
    if (result.high > before.high)
        result.high = threshold_above(result.high);
    return result;
}

unsigned real_compare(Real a, Real b) {
    if (real_is_empty(a) || real_is_empty(b))
        return 0;
    unsigned outcomes = a.may_be_nan || b.may_be_nan ? REAL_UNORDERED : 0;
    if (!real_has_numbers(a) || !real_has_numbers(b))
        return outcomes;
    if (a.low < b.high)
        outcomes |= REAL_LESS;
    if (a.high > b.low)
        outcomes |= REAL_GREATER;
    if (a.low <= b.high && b.low <= a.high)
        outcomes |= REAL_EQUAL;
    return outcomes;
}

// The members of `a` that have one of the outcomes, all of which are possible, with a member of `b`.
static Real left_operands(unsigned outcomes, unsigned bits, Real a, Real b) {
    Real result = REAL_EMPTY;
    if (outcomes & REAL_UNORDERED)
        result = b.may_be_nan ? a : real_point(NAN);
    if (outcomes & REAL_EQUAL)
        result = real_join(result, real_meet(a, (Real){b.low, b.high, false}));
    if (outcomes & REAL_LESS)
        result = real_join(result, real_meet(a, (Real){-INFINITY, strictly_below(bits, b.high), false}));
    if (outcomes & REAL_GREATER)
        result = real_join(result, real_meet(a, (Real){0 - strictly_below(bits, -b.low), INFINITY, false}));
    return result;
}

bool real_assume(unsigned outcomes, unsigned bits, Real *a, Real *b) {
    outcomes &= real_compare(*a, *b);
    unsigned mirrored = (outcomes & (REAL_EQUAL | REAL_UNORDERED)) |
                        (outcomes & REAL_LESS ? REAL_GREATER : 0) | (outcomes & REAL_GREATER ? REAL_LESS : 0);
    Real left = left_operands(outcomes, bits, *a, *b);
    *b = left_operands(mirrored, bits, *b, *a);
    *a = left;
    return !real_is_empty(*a) && !real_is_empty(*b);
}
