#include "domains/range.h"

#include "domains/natural.h"

#include <stddef.h>

static Integer truncating_divide(Integer dividend, Integer divisor) {
    if (divisor == 1)
        return dividend;
    if (integer_fits_64(dividend) && integer_fits_64(divisor))
        return (int64_t)dividend / (int64_t)divisor;
    return dividend / divisor;
}

Integer integer_floor_divide(Integer dividend, Integer divisor) {
    Integer quotient = truncating_divide(dividend, divisor);
    return quotient - (quotient * divisor > dividend);
}

Integer integer_ceiling_divide(Integer dividend, Integer divisor) {
    Integer quotient = truncating_divide(dividend, divisor);
    return quotient + (quotient * divisor < dividend);
}

Integer integer_gcd(Integer a, Integer b) {
    Natural x = natural_magnitude(a);
    Natural y = natural_magnitude(b);
    while (y > 1) {
        Natural remainder = x - (natural_divide(x, y) * y);
        x = y;
        y = remainder;
    }
    return y ? 1 : (Integer)x;
}

static void write_digits(Natural value, char *text) {
    size_t length = 1;
    for (Natural rest = value; rest >= 10; rest = natural_divide(rest, 10))
        length++;
    text[length] = '\0';
    while (length) {
        Natural rest = natural_divide(value, 10);
        text[--length] = (char)('0' + (value - (10 * rest)));
        value = rest;
    }
}

char *integer_format(Integer value, char text[static INTEGER_TEXT_SIZE]) {
    text[0] = '-';
    write_digits(natural_magnitude(value), text + (value < 0));
    return text;
}

// Keeps each bound off the opposite infinity, so that a saturated range never looks like a point.
static Range outwards(Integer low, Integer high) {
    return (Range){integer_min(low, INTEGER_MAX - 1), integer_max(high, INTEGER_MIN + 1)};
}

static Integer add_bounds(Integer a, Integer b, Integer infinity) {
    Integer sum;
    if (a == infinity || b == infinity)
        return infinity;
    if (__builtin_add_overflow(a, b, &sum))
        return a < 0 ? INTEGER_MIN : INTEGER_MAX;
    return sum;
}

Range range_add_wide(Range a, Range b) {
    return outwards(add_bounds(a.low, b.low, INTEGER_MIN), add_bounds(a.high, b.high, INTEGER_MAX));
}

Range range_negate(Range a) {
    a = outwards(a.low, a.high);
    return outwards(a.high == INTEGER_MAX ? INTEGER_MIN : -a.high,
                    a.low == INTEGER_MIN ? INTEGER_MAX : -a.low);
}

static bool is_infinite(Integer bound) {
    return bound == INTEGER_MIN || bound == INTEGER_MAX;
}

static Integer multiply_bounds(Integer a, Integer b) {
    if (integer_fits_64(a) && integer_fits_64(b))
        return (Integer)(int64_t)a * (int64_t)b;
    if (a == 0 || b == 0)
        return 0;
    bool is_negative = (a < 0) != (b < 0);
    Natural product;
    if (is_infinite(a) || is_infinite(b) ||
        natural_multiply_overflows(natural_magnitude(a), natural_magnitude(b), &product) ||
        product > (Natural)INTEGER_MAX)
        return is_negative ? INTEGER_MIN : INTEGER_MAX;
    return is_negative ? -(Integer)product : (Integer)product;
}

static Range scale_by_bound(Range a, Integer factor) {
    a = outwards(a.low, a.high);
    Integer from_low = multiply_bounds(a.low, factor);
    Integer from_high = multiply_bounds(a.high, factor);
    return factor < 0 ? outwards(from_high, from_low) : outwards(from_low, from_high);
}

Range range_scale_wide(Range a, int64_t factor) {
    if (factor == 1)
        return a;
    return factor == -1 ? range_negate(a) : scale_by_bound(a, factor);
}

Range range_multiply(Range a, Range b) {
    b = outwards(b.low, b.high);
    return range_join(scale_by_bound(a, b.low), scale_by_bound(a, b.high));
}

Range range_unscale(Range a, int64_t factor) {
    Integer divisor = factor;
    if (factor < 0) {
        a = range_negate(a);
        divisor = -divisor;
    }
    return (Range){a.low == INTEGER_MIN ? INTEGER_MIN : integer_ceiling_divide(a.low, divisor),
                   a.high == INTEGER_MAX ? INTEGER_MAX : integer_floor_divide(a.high, divisor)};
}
