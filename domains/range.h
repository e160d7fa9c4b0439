// Intervals of mathematical integers. Results are exact, except that a bound that overflows is rounded
// outwards, so they are always supersets.
#ifndef AI_DOMAINS_RANGE_H
#define AI_DOMAINS_RANGE_H

#include "domains/integer.h"

// low == INTEGER_MIN is minus infinity and high == INTEGER_MAX plus infinity. Empty when low > high.
typedef struct {
    Integer low, high;
} Range;

#define RANGE_ALL ((Range){INTEGER_MIN, INTEGER_MAX})

static inline Integer integer_min(Integer a, Integer b) {
    return a < b ? a : b;
}
static inline Integer integer_max(Integer a, Integer b) {
    return a > b ? a : b;
}
static inline bool integer_fits_64(Integer a) {
    return a == (int64_t)a;
}
// The divisor is positive.
Integer integer_floor_divide(Integer dividend, Integer divisor);
Integer integer_ceiling_divide(Integer dividend, Integer divisor);
// Not negative, and gcd(0, 0) is 0. Neither argument is INTEGER_MIN.
Integer integer_gcd(Integer a, Integer b);

enum { INTEGER_TEXT_SIZE = 41 };
// Writes the number in decimal and returns `text`.
char *integer_format(Integer value, char text[static INTEGER_TEXT_SIZE]);

static inline Range range_point(Integer value) {
    return (Range){value, value};
}
static inline bool range_is_empty(Range r) {
    return r.low > r.high;
}
static inline bool range_is_point(Range r) {
    return r.low == r.high;
}
static inline bool range_equal(Range a, Range b) {
    return a.low == b.low && a.high == b.high;
}
static inline bool range_contains(Range r, Integer value) {
    return r.low <= value && value <= r.high;
}
static inline Range range_meet(Range a, Range b) {
    return (Range){integer_max(a.low, b.low), integer_min(a.high, b.high)};
}

// From here on, no argument is empty.
static inline bool range_includes(Range outer, Range inner) {
    return outer.low <= inner.low && inner.high <= outer.high;
}
static inline Range range_join(Range a, Range b) {
    return (Range){integer_min(a.low, b.low), integer_max(a.high, b.high)};
}
Range range_negate(Range a);
// These two serve the next two, which are in nearly every step of an analysis and seldom need them.
Range range_add_wide(Range a, Range b);
Range range_scale_wide(Range a, int64_t factor);

// Whether both ends lie in [-2^bits, 2^bits), for at least 64 bits.
static inline bool range_is_within(Range r, unsigned bits) {
    uint64_t half = UINT64_C(1) << (bits - 64);
    return (((uint64_t)(r.low >> 64) + half) | ((uint64_t)(r.high >> 64) + half)) < 2 * half;
}
static inline Range range_add(Range a, Range b) {
    if (range_is_within(a, 125) && range_is_within(b, 125))
        return (Range){a.low + b.low, a.high + b.high};
    return range_add_wide(a, b);
}
static inline Range range_scale(Range a, int64_t factor) {
    if (!range_is_within(a, 94) || factor != (int32_t)factor)
        return range_scale_wide(a, factor);
    return factor < 0 ? (Range){a.high * factor, a.low * factor} : (Range){a.low * factor, a.high * factor};
}
Range range_multiply(Range a, Range b);
// All x with factor * x in `a`; may be empty. The factor is not 0.
Range range_unscale(Range a, int64_t factor);

// The values of a machine integer type of 1 to 128 bits; unsigned, 127 at most.
static inline Range range_of_type(unsigned bits, bool is_signed) {
    Integer high = (Integer)(((Natural)1 << (bits - is_signed)) - 1);
    return (Range){is_signed ? -high - 1 : 0, high};
}

#endif
