// Conversions between floating-point numbers and integers.
#include "domains/real/rounding.h"

Real real_from_range(unsigned bits, Range integers) {
    if (range_is_empty(integers))
        return REAL_EMPTY;
    double low = integers.low == INTEGER_MIN ? -INFINITY : enclose_integer(integers.low).low;
    double high = integers.high == INTEGER_MAX ? INFINITY : enclose_integer(integers.high).high;
    return round_to_format(bits, (Real){low, high, false});
}

// An upper bound of the number truncated towards zero; exact where it fits.
static Integer truncated_upper(double value) {
    if (fabs(value) < 0x1p63)
        return (int64_t)value;
    if (fabs(value) < 0x1p127)
        return (Integer)value;
    return value > 0 ? INTEGER_MAX : INTEGER_MIN + 2;
}

static Integer lower_from_negated(Integer upper) {
    return upper == INTEGER_MAX ? INTEGER_MIN : -upper;
}

// Every integer up to this magnitude is a number of the format.
static double exact_integer_limit(unsigned bits) {
    if (bits == 32)
        return 0x1p24;
    return bits == 64 ? 0x1p53 : 0x1p64;
}

// No rounding carries an integer across a number of the format.
static Integer greatest_converting_to_at_most(unsigned bits, double limit) {
    if (fabs(limit) < exact_integer_limit(bits))
        return truncated_upper(floor(limit));
    Integer next = truncated_upper(-number_below(bits, -limit));
    return next == INTEGER_MAX ? next : next - 1;
}

Range real_preimage(unsigned bits, Real a) {
    if (!real_has_numbers(a))
        return (Range){1, 0};
    Integer negated_low = greatest_converting_to_at_most(bits, -a.low);
    return (Range){lower_from_negated(negated_low), greatest_converting_to_at_most(bits, a.high)};
}

Range real_truncate(Real a) {
    if (!real_has_numbers(a))
        return (Range){1, 0};
    return (Range){lower_from_negated(truncated_upper(-a.low)), truncated_upper(a.high)};
}
