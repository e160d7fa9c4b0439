#include "domains/residue.h"

#define MODULUS_LIMIT ((Integer)1 << 62)
#define POINT_LIMIT ((Integer)1 << 125)

// From 0 to modulus - 1.
static Integer modulo(Integer value, Integer modulus) {
    if ((modulus & (modulus - 1)) == 0)
        return value & (modulus - 1);
    Integer rest = integer_fits_64(value) && integer_fits_64(modulus) ? (int64_t)value % (int64_t)modulus
                                                                      : value % modulus;
    return rest < 0 ? rest + modulus : rest;
}

static bool is_moderate(Integer value) {
    return -POINT_LIMIT <= value && value <= POINT_LIMIT;
}

Residue residue_of(Integer modulus, Integer remainder) {
    if (modulus == 0 && is_moderate(remainder))
        return (Residue){0, remainder};
    if (modulus == 0 || modulus > MODULUS_LIMIT)
        modulus = integer_gcd(modulus, MODULUS_LIMIT);
    return (Residue){modulus, modulo(remainder, modulus)};
}

bool residue_contains(Residue a, Integer value) {
    return (a.modulus ? modulo(value, a.modulus) : value) == a.remainder;
}

bool residue_includes(Residue outer, Residue inner) {
    return residue_contains((Residue){outer.modulus, 0}, inner.modulus) &&
           residue_contains(outer, inner.remainder);
}

Residue residue_join(Residue a, Residue b) {
    return residue_of(integer_gcd(integer_gcd(a.modulus, b.modulus), a.remainder - b.remainder), a.remainder);
}

// The members of `a` are a.modulus * k + a.remainder, so this solves for k.
bool residue_meet(Residue *a, Residue b) {
    if (a->modulus == 0)
        return residue_contains(b, a->remainder);
    if (residue_includes(*a, b)) {
        *a = b;
        return true;
    }
    Residue steps = residue_of(b.modulus, b.remainder - a->remainder);
    if (b.modulus == 0 || !residue_unscale(&steps, (int64_t)a->modulus))
        return false;
    if (steps.modulus * a->modulus <= MODULUS_LIMIT)
        *a = residue_of(steps.modulus * a->modulus, (steps.remainder * a->modulus) + a->remainder);
    return true;
}

Residue residue_add(Residue a, Residue b) {
    return residue_of(integer_gcd(a.modulus, b.modulus), a.remainder + b.remainder);
}

Residue residue_scale(Residue a, int64_t factor) {
    if (factor == 1 || factor == -1)
        return residue_of(a.modulus, a.remainder * factor);
    return residue_multiply(a, (Residue){0, factor});
}

// Products of two of its numbers then fit.
static Residue in_one_word(Residue a) {
    return integer_fits_64(a.remainder) ? a : residue_of(MODULUS_LIMIT, a.remainder);
}

Residue residue_multiply(Residue a, Residue b) {
    a = in_one_word(a);
    b = in_one_word(b);
    Integer mixed = integer_gcd(a.modulus * b.remainder, b.modulus * a.remainder);
    return residue_of(integer_gcd(a.modulus * b.modulus, mixed), a.remainder * b.remainder);
}

// Of a value that is coprime to the modulus, by Euclid's algorithm.
static Integer inverse(Integer value, Integer modulus) {
    int64_t rests[] = {(int64_t)modulus, (int64_t)modulo(value, modulus)}, factors[] = {0, 1};
    while (rests[1]) {
        int64_t quotient = rests[0] / rests[1];
        int64_t rest = rests[0] % rests[1], factor = factors[0] - (quotient * factors[1]);
        rests[0] = rests[1];
        rests[1] = rest;
        factors[0] = factors[1];
        factors[1] = factor;
    }
    return factors[0];
}

bool residue_unscale(Residue *a, int64_t factor) {
    Integer common = integer_gcd(a->modulus, factor);
    if (modulo(a->remainder, common) != 0)
        return false;
    Integer modulus = a->modulus / common;
    *a = modulus ? residue_of(modulus, a->remainder / common * inverse(factor / common, modulus))
                 : residue_point(a->remainder / factor);
    return true;
}

Residue residue_wrap(Residue a, Integer period) {
    return residue_of(integer_gcd(a.modulus, period), a.remainder);
}

Range residue_snap(Residue a, Range range) {
    if (a.modulus == 0)
        return range_meet(range, range_point(a.remainder));
    if (is_moderate(range.low))
        range.low += modulo(a.remainder - range.low, a.modulus);
    if (is_moderate(range.high))
        range.high -= modulo(range.high - a.remainder, a.modulus);
    return range;
}

Range residue_tighten(Residue a, Range range) {
    Range snapped = residue_snap(a, range);
    return range_is_empty(snapped) ? range : snapped;
}
