// Unsigned 128-bit arithmetic that stays in one machine word where the numbers allow it.
#ifndef AI_DOMAINS_NATURAL_H
#define AI_DOMAINS_NATURAL_H

#include "domains/integer.h"

static inline Natural natural_min(Natural a, Natural b) {
    return a < b ? a : b;
}
static inline Natural natural_max(Natural a, Natural b) {
    return a > b ? a : b;
}
static inline Natural natural_magnitude(Integer a) {
    return a < 0 ? -(Natural)a : (Natural)a;
}
static inline Natural natural_divide(Natural dividend, Natural divisor) {
    return (dividend | divisor) >> 64 ? dividend / divisor : (uint64_t)dividend / (uint64_t)divisor;
}
// Stores the product modulo 2^128. Unlike its signed form, the builtin needs no support library.
static inline bool natural_multiply_overflows(Natural a, Natural b, Natural *product) {
    return __builtin_mul_overflow(a, b, product);
}
// The highest set bit and all bits below it.
static inline Natural natural_smear(Natural a) {
    if (a >> 64)
        return ~(Natural)0 >> __builtin_clzll((uint64_t)(a >> 64));
    return a ? UINT64_MAX >> __builtin_clzll((uint64_t)a) : 0;
}

#endif
