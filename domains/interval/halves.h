// An interval is exactly the union of two spans of bit patterns: its non-negative and its negative members.
// Within a half the signed and unsigned orders agree, so operations work on halves and join the results.
#ifndef AI_DOMAINS_INTERVAL_HALVES_H
#define AI_DOMAINS_INTERVAL_HALVES_H

#include "domains/interval.h"
#include "domains/natural.h"

// Consecutive unsigned numbers. Empty when low > high.
typedef struct {
    Natural low, high;
} HalfSpan;

// The halves that are not empty, the non-negative one first.
typedef struct {
    HalfSpan spans[2];
    unsigned count;
} Halves;

static inline Natural width_mask(unsigned bits) {
    return ~(Natural)0 >> (128 - bits);
}
static inline Natural sign_bit(unsigned bits) {
    return (Natural)1 << (bits - 1);
}
static inline Integer signed_value(unsigned bits, Natural pattern) {
    return (Integer)((pattern ^ sign_bit(bits)) - sign_bit(bits));
}

static inline bool span_is_point(HalfSpan span) {
    return span.low == span.high;
}
static inline HalfSpan span_complement(unsigned bits, HalfSpan span) {
    return (HalfSpan){span.high ^ width_mask(bits), span.low ^ width_mask(bits)};
}
static inline bool half_is_negative(unsigned bits, HalfSpan half) {
    return half.low >= sign_bit(bits);
}
// The absolute values of a half's members, read as signed.
static inline HalfSpan half_magnitudes(unsigned bits, HalfSpan half) {
    if (!half_is_negative(bits, half))
        return half;
    return (HalfSpan){-half.high & width_mask(bits), -half.low & width_mask(bits)};
}

static inline Halves interval_halves(const Interval *a) {
    Natural mask = width_mask(a->bits);
    if (a->is_empty)
        return (Halves){.count = 0};
    if (a->signed_low >= 0 || a->signed_high < 0)
        return (Halves){{{a->unsigned_low, a->unsigned_high}}, 1};
    return (Halves){
        {{a->unsigned_low, (Natural)a->signed_high}, {(Natural)a->signed_low & mask, a->unsigned_high}}, 2};
}

// These grow `result` to the least interval that also has the given members.
// The span is within the width, and may be empty.
void interval_add_span(Interval *result, HalfSpan span);
// The numbers from `first` to `first + extent`, modulo the width.
void interval_add_arc(Interval *result, Natural first, Natural extent);

#endif
