// Construction, order and casts. Each result is the least interval that holds the exact one.
#include "domains/interval/halves.h"

// The span lies within one half and is not empty.
static void add_half(Interval *result, HalfSpan half) {
    Integer low = signed_value(result->bits, half.low);
    Integer high = signed_value(result->bits, half.high);
    *result = interval_join(*result, (Interval){low, high, half.low, half.high, result->bits, false});
}

void interval_add_span(Interval *result, HalfSpan span) {
    Natural sign = sign_bit(result->bits);
    if (span.low > span.high)
        return;
    if (span.low < sign)
        add_half(result, (HalfSpan){span.low, natural_min(span.high, sign - 1)});
    if (span.high >= sign)
        add_half(result, (HalfSpan){natural_max(span.low, sign), span.high});
}

void interval_add_arc(Interval *result, Natural first, Natural extent) {
    Natural mask = width_mask(result->bits);
    Natural low = first & mask;
    Natural high = (first + extent) & mask;
    if (extent >= mask) {
        *result = interval_full(result->bits);
    } else if (low <= high) {
        interval_add_span(result, (HalfSpan){low, high});
    } else {
        interval_add_span(result, (HalfSpan){low, mask});
        interval_add_span(result, (HalfSpan){0, high});
    }
}

Interval interval_full(unsigned bits) {
    Range values = range_of_type(bits, true);
    return (Interval){values.low, values.high, 0, width_mask(bits), (uint8_t)bits, false};
}

Interval interval_empty(unsigned bits) {
    return (Interval){1, 0, 1, 0, (uint8_t)bits, true};
}

Interval interval_constant(unsigned bits, Integer pattern) {
    Natural wrapped = (Natural)pattern & width_mask(bits);
    Integer value = signed_value(bits, wrapped);
    return (Interval){value, value, wrapped, wrapped, (uint8_t)bits, false};
}

Interval interval_wrap(unsigned bits, Range range) {
    if (range_is_point(range))
        return interval_constant(bits, range.low);
    Interval result = interval_empty(bits);
    if (range_is_empty(range))
        return result;
    if (range.low == INTEGER_MIN || range.high == INTEGER_MAX)
        return interval_full(bits);
    interval_add_arc(&result, (Natural)range.low, (Natural)range.high - (Natural)range.low);
    return result;
}

Range interval_range(Interval a, bool is_signed) {
    if (a.is_empty)
        return (Range){1, 0};
    if (is_signed)
        return (Range){a.signed_low, a.signed_high};
    return (Range){(Integer)natural_min(a.unsigned_low, INTEGER_MAX - 1),
                   (Integer)natural_min(a.unsigned_high, INTEGER_MAX)};
}

bool interval_contains(Interval a, Integer pattern) {
    return interval_includes(a, interval_constant(a.bits, pattern));
}

bool interval_includes(Interval outer, Interval inner) {
    if (inner.is_empty || outer.is_empty)
        return inner.is_empty;
    return outer.signed_low <= inner.signed_low && inner.signed_high <= outer.signed_high &&
           outer.unsigned_low <= inner.unsigned_low && inner.unsigned_high <= outer.unsigned_high;
}

Interval interval_join(Interval a, Interval b) {
    if (a.is_empty || b.is_empty)
        return a.is_empty ? b : a;
    return (Interval){integer_min(a.signed_low, b.signed_low),
                      integer_max(a.signed_high, b.signed_high),
                      natural_min(a.unsigned_low, b.unsigned_low),
                      natural_max(a.unsigned_high, b.unsigned_high),
                      a.bits,
                      false};
}

Interval interval_meet(Interval a, Interval b) {
    if (interval_includes(b, a))
        return a;
    Interval result = interval_empty(a.bits);
    Halves left = interval_halves(&a);
    Halves right = interval_halves(&b);
    for (unsigned i = 0; i < left.count; i++)
        for (unsigned j = 0; j < right.count; j++)
            interval_add_span(&result, (HalfSpan){natural_max(left.spans[i].low, right.spans[j].low),
                                                  natural_min(left.spans[i].high, right.spans[j].high)});
    return result;
}

Interval interval_clamp(Interval a, bool is_signed, Range range) {
    Interval allowed = interval_empty(a.bits);
    range = range_meet(range, is_signed ? range_of_type(a.bits, true) : (Range){0, INTEGER_MAX});
    if (range_is_empty(range))
        return allowed;
    if (is_signed) {
        interval_add_arc(&allowed, (Natural)range.low, (Natural)range.high - (Natural)range.low);
    } else {
        Natural mask = width_mask(a.bits);
        Natural high = range.high == INTEGER_MAX ? mask : natural_min((Natural)range.high, mask);
        interval_add_span(&allowed, (HalfSpan){(Natural)range.low, high});
    }
    return interval_meet(a, allowed);
}

Interval interval_resize(Interval a, unsigned bits, bool sign_extend) {
    Interval result = interval_empty(bits);
    Halves halves = interval_halves(&a);
    for (unsigned i = 0; i < halves.count; i++) {
        HalfSpan half = halves.spans[i];
        Natural first = sign_extend ? (Natural)signed_value(a.bits, half.low) : half.low;
        interval_add_arc(&result, first, half.high - half.low);
    }
    return result;
}

Interval interval_absolute(Interval a) {
    Interval result = interval_empty(a.bits);
    Halves halves = interval_halves(&a);
    for (unsigned i = 0; i < halves.count; i++)
        interval_add_span(&result, half_magnitudes(a.bits, halves.spans[i]));
    return result;
}
