// Integers of any size. One that fits 63 bits lives in its word; a larger one is immutable, in an arena.
//
// A result may share the memory of an argument: only `exact_copy` is sure to be in the given arena.
#ifndef AI_DOMAINS_EXACT_EXACT_H
#define AI_DOMAINS_EXACT_EXACT_H

#include "domains/range.h"
#include "domains/support/arena.h"

// All zero is 0. A number that can be small always is.
typedef union {
    int64_t word;        // even: twice the value
    const char *address; // odd: one past the start of a large number
} Exact;

// For constants within 63 bits.
#define EXACT(value) ((Exact){.word = 2 * (int64_t)(value)})

// The slow paths of the inline functions below.
Exact exact_of_large(Arena *arena, Integer value);
Exact exact_add_large(Arena *arena, Exact a, Exact b, int sign_of_b);
Exact exact_multiply_large(Arena *arena, Exact a, Exact b);
int exact_compare_large(Exact a, Exact b);

static inline bool exact_is_small(Exact a) {
    return !(a.word & 1);
}
static inline bool exact_are_small(Exact a, Exact b) {
    return !((a.word | b.word) & 1);
}
// The number is small.
static inline int64_t exact_small_value(Exact a) {
    return a.word >> 1;
}
static inline bool exact_is_zero(Exact a) {
    return a.word == 0;
}
static inline bool exact_is_one(Exact a) {
    return a.word == 2;
}

static inline Exact exact_of(Arena *arena, Integer value) {
    return value >= INT64_MIN / 2 && value <= INT64_MAX / 2 ? EXACT(value) : exact_of_large(arena, value);
}
// False unless the magnitude is below INTEGER_MAX, so the result is never one of a range's infinities.
bool exact_to_integer(Exact a, Integer *value);
Exact exact_copy(Arena *arena, Exact a);
// The length of the magnitude; 0 for 0.
size_t exact_bits(Exact a);

// -1, 0 or 1.
static inline int exact_compare(Exact a, Exact b) {
    return exact_are_small(a, b) ? (a.word > b.word) - (a.word < b.word) : exact_compare_large(a, b);
}
static inline int exact_sign(Exact a) {
    return exact_compare(a, EXACT(0));
}
static inline bool exact_equal(Exact a, Exact b) {
    return a.word == b.word || ((a.word & b.word & 1) && exact_compare_large(a, b) == 0);
}

static inline Exact exact_add(Arena *arena, Exact a, Exact b) {
    Exact sum;
    if (exact_are_small(a, b) && !__builtin_add_overflow(a.word, b.word, &sum.word))
        return sum;
    return exact_add_large(arena, a, b, 1);
}
static inline Exact exact_subtract(Arena *arena, Exact a, Exact b) {
    Exact difference;
    if (exact_are_small(a, b) && !__builtin_sub_overflow(a.word, b.word, &difference.word))
        return difference;
    return exact_add_large(arena, a, b, -1);
}
static inline Exact exact_negate(Arena *arena, Exact a) {
    return exact_subtract(arena, EXACT(0), a);
}
static inline Exact exact_magnitude(Arena *arena, Exact a) {
    return exact_sign(a) < 0 ? exact_negate(arena, a) : a;
}
static inline Exact exact_multiply(Arena *arena, Exact a, Exact b) {
    Exact product;
    if (exact_are_small(a, b) && !__builtin_mul_overflow(exact_small_value(a), b.word, &product.word))
        return product;
    return exact_multiply_large(arena, a, b);
}

// Rounds down, so it is also the exact division. The divisor is not 0.
Exact exact_floor_divide(Arena *arena, Exact dividend, Exact divisor);
// Not negative, and gcd(0, 0) is 0.
Exact exact_gcd(Arena *arena, Exact a, Exact b);

#endif
