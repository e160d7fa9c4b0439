// Only GMP's mpn_ functions are used: they work on the caller's memory, and so never exit or need a global.
#include "domains/exact/exact.h"

#include "domains/natural.h"

#include <gmp.h>

_Static_assert(GMP_NUMB_BITS == 64 && sizeof(char *) == sizeof(int64_t), "limbs and addresses have 64 bits");

typedef struct {
    int32_t size, sign;
    mp_limb_t limbs[]; // the highest is not 0
} Large;

// A small or a large number, as GMP reads it.
typedef struct {
    const mp_limb_t *limbs;
    mp_size_t size;
    int sign;
} Digits;

static const Large *large_of(Exact a) {
    return (const Large *)(a.address - 1);
}

// `storage` holds the limb of a small number.
static Digits digits_of(Exact a, mp_limb_t *storage) {
    if (!exact_is_small(a))
        return (Digits){large_of(a)->limbs, large_of(a)->size, large_of(a)->sign};
    *storage = (mp_limb_t)natural_magnitude(exact_small_value(a));
    return (Digits){storage, a.word != 0, (a.word > 0) - (a.word < 0)};
}

static Large *allocate(Arena *arena, mp_size_t size) {
    return arena_allocate(arena, sizeof(Large) + (size * sizeof(mp_limb_t)));
}

static Exact finish(Large *large, mp_size_t size, int sign) {
    while (size > 0 && large->limbs[size - 1] == 0)
        size--;
    if (size == 0)
        return EXACT(0);
    if (size == 1 && large->limbs[0] <= (mp_limb_t)(INT64_MAX / 2) + (sign < 0))
        return EXACT(sign * (int64_t)large->limbs[0]);
    large->size = (int32_t)size;
    large->sign = sign;
    return (Exact){.address = (const char *)large + 1};
}

static Large *copy_digits(Arena *arena, Digits a) {
    Large *copy = allocate(arena, a.size);
    for (mp_size_t i = 0; i < a.size; i++)
        copy->limbs[i] = a.limbs[i];
    return copy;
}

Exact exact_of_large(Arena *arena, Integer value) {
    Large *large = allocate(arena, 2);
    large->limbs[0] = (mp_limb_t)natural_magnitude(value);
    large->limbs[1] = (mp_limb_t)(natural_magnitude(value) >> 64);
    return finish(large, 2, value < 0 ? -1 : 1);
}

bool exact_to_integer(Exact a, Integer *value) {
    if (exact_is_small(a)) {
        *value = exact_small_value(a);
        return true;
    }
    const Large *large = large_of(a);
    Natural magnitude = (large->size > 1 ? (Natural)large->limbs[1] << 64 : 0) | large->limbs[0];
    if (large->size > 2 || magnitude >= (Natural)INTEGER_MAX)
        return false;
    *value = large->sign * (Integer)magnitude;
    return true;
}

Exact exact_copy(Arena *arena, Exact a) {
    if (exact_is_small(a))
        return a;
    mp_limb_t storage;
    Digits digits = digits_of(a, &storage);
    return finish(copy_digits(arena, digits), digits.size, digits.sign);
}

size_t exact_bits(Exact a) {
    mp_limb_t storage;
    Digits digits = digits_of(a, &storage);
    return digits.size ? (size_t)(64 * digits.size) - __builtin_clzll(digits.limbs[digits.size - 1]) : 0;
}

static int compare_magnitudes(Digits a, Digits b) {
    mp_size_t order = a.size != b.size ? a.size - b.size : mpn_cmp(a.limbs, b.limbs, a.size);
    return (order > 0) - (order < 0);
}

int exact_compare_large(Exact a, Exact b) {
    mp_limb_t storage[2];
    Digits x = digits_of(a, &storage[0]), y = digits_of(b, &storage[1]);
    if (x.sign != y.sign)
        return x.sign > y.sign ? 1 : -1;
    return x.sign * compare_magnitudes(x, y);
}

static void put_larger_first(Digits *a, Digits *b) {
    if (compare_magnitudes(*a, *b) < 0) {
        Digits larger = *b;
        *b = *a;
        *a = larger;
    }
}

Exact exact_add_large(Arena *arena, Exact a, Exact b, int sign_of_b) {
    if (exact_is_zero(b))
        return a;
    mp_limb_t storage[2];
    Digits x = digits_of(a, &storage[0]), y = digits_of(b, &storage[1]);
    y.sign *= sign_of_b;
    put_larger_first(&x, &y);
    if (y.size == 0)
        return finish(copy_digits(arena, x), x.size, x.sign);
    Large *sum = allocate(arena, x.size + 1);
    sum->limbs[x.size] = x.sign == y.sign ? mpn_add(sum->limbs, x.limbs, x.size, y.limbs, y.size)
                                          : mpn_sub(sum->limbs, x.limbs, x.size, y.limbs, y.size);
    return finish(sum, x.size + 1, x.sign);
}

Exact exact_multiply_large(Arena *arena, Exact a, Exact b) {
    if (exact_is_zero(a) || exact_is_one(b))
        return a;
    if (exact_is_zero(b) || exact_is_one(a))
        return b;
    mp_limb_t storage[2];
    Digits x = digits_of(a, &storage[0]), y = digits_of(b, &storage[1]);
    put_larger_first(&x, &y);
    Large *product = allocate(arena, x.size + y.size);
    mpn_mul(product->limbs, x.limbs, x.size, y.limbs, y.size);
    return finish(product, x.size + y.size, x.sign * y.sign);
}

// Rounds towards 0, and returns the remainder, which has the dividend's sign.
static Exact divide_large(Arena *arena, Exact dividend, Exact divisor, Exact *quotient) {
    mp_limb_t storage[2];
    Digits x = digits_of(dividend, &storage[0]), y = digits_of(divisor, &storage[1]);
    *quotient = EXACT(0);
    if (x.size < y.size)
        return dividend;
    Large *whole = allocate(arena, x.size - y.size + 1), *rest = allocate(arena, y.size);
    mpn_tdiv_qr(whole->limbs, rest->limbs, 0, x.limbs, x.size, y.limbs, y.size);
    *quotient = finish(whole, x.size - y.size + 1, x.sign * y.sign);
    return finish(rest, y.size, x.sign);
}

Exact exact_floor_divide(Arena *arena, Exact dividend, Exact divisor) {
    if (exact_is_one(divisor) || exact_is_zero(dividend))
        return dividend;
    if (exact_are_small(dividend, divisor)) {
        int64_t x = exact_small_value(dividend), y = exact_small_value(divisor);
        return exact_of(arena, (x / y) - ((x < 0) != (y < 0) && x % y != 0));
    }
    Exact quotient;
    Exact rest = divide_large(arena, dividend, divisor, &quotient);
    return exact_sign(rest) == -exact_sign(divisor) ? exact_subtract(arena, quotient, EXACT(1)) : quotient;
}

static uint64_t gcd_of_words(uint64_t a, uint64_t b) {
    while (b > 1) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return b ? 1 : a;
}

Exact exact_gcd(Arena *arena, Exact a, Exact b) {
    while (!exact_are_small(a, b)) {
        if (exact_is_zero(b))
            return exact_magnitude(arena, a);
        Exact quotient;
        Exact rest = divide_large(arena, a, b, &quotient);
        a = b;
        b = rest;
    }
    return exact_of(arena, gcd_of_words((uint64_t)natural_magnitude(exact_small_value(a)),
                                        (uint64_t)natural_magnitude(exact_small_value(b))));
}
