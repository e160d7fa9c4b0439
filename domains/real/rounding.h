// Directed rounding without touching the rounding mode: each operation rounds to nearest, then recovers the
// sign of its error. Results are the narrowest intervals of doubles around the exact value, except near
// underflow, where they may be one step wider.
#ifndef AI_DOMAINS_REAL_ROUNDING_H
#define AI_DOMAINS_REAL_ROUNDING_H

#include "domains/real.h"

#include <math.h>

#define REAL_EMPTY ((Real){INFINITY, -INFINITY, false})

static inline bool real_has_numbers(Real a) {
    return a.low <= a.high;
}

// Empty for opposite infinities.
Real enclose_sum(double a, double b);
// Zero times infinity, and infinity by infinity, give 0: the limit from the finite numbers next to them.
Real enclose_product(double a, double b);
// The divisor is not 0.
Real enclose_quotient(double a, double b);
// The operand is not negative.
Real enclose_root(double a);
Real enclose_integer(Integer value);

// Rounds outwards to the format, and a bound that may be flushed on to zero.
Real round_to_format(unsigned bits, Real a);
// The greatest float (at 32 bits) or double that is less than `value`.
double number_below(unsigned bits, double value);
// An upper bound of the format's numbers that are less than `value`.
double strictly_below(unsigned bits, double value);

#endif
