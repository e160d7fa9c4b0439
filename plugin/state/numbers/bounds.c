#include "plugin/state/numbers/bounds.h"

Origin bounds_origin(const Bounds *b) {
    Origin stronger = origin_either(b->low, b->high);
    return stronger.evidence == EVIDENCE_INPUT ? stronger : origin_both(b->low, b->high);
}

Origin bounds_origin_of_zero(const Bounds *b) {
    if (b->range.low == 0)
        return b->low;
    return b->range.high == 0 ? b->high : bounds_origin(b);
}

bool bounds_are_empty(const Bounds *b) {
    return b->is_real ? real_is_empty(b->real) : range_is_empty(b->range);
}

bool bounds_include(const Bounds *outer, const Bounds *inner) {
    if (outer->is_real)
        return real_includes(outer->real, inner->real);
    return range_includes(outer->range, inner->range) && !(outer->excludes_zero && bounds_may_be_zero(inner));
}

static Bounds without_zero(Bounds b) {
    b.range.low += b.range.low == 0;
    b.range.high -= b.range.high == 0;
    b.excludes_zero = range_contains(b.range, 0);
    return b;
}

// The sign of a - b for one end of two bounds.
static int compare_low(const Bounds *a, const Bounds *b) {
    if (a->is_real)
        return (a->real.low > b->real.low) - (a->real.low < b->real.low);
    return (a->range.low > b->range.low) - (a->range.low < b->range.low);
}

static int compare_high(const Bounds *a, const Bounds *b) {
    if (a->is_real)
        return (a->real.high > b->real.high) - (a->real.high < b->real.high);
    return (a->range.high > b->range.high) - (a->range.high < b->range.high);
}

static Origin origin_of_greater(int order, Origin a, Origin b) {
    if (order == 0)
        return origin_either(a, b);
    return order > 0 ? a : b;
}

Bounds bounds_join(const Bounds *a, const Bounds *b) {
    Bounds result = {.low = origin_of_greater(-compare_low(a, b), a->low, b->low),
                     .high = origin_of_greater(compare_high(a, b), a->high, b->high),
                     .is_real = a->is_real};
    if (a->is_real) {
        result.real = real_join(a->real, b->real);
        return result;
    }
    result.range = range_join(a->range, b->range);
    return bounds_may_be_zero(a) || bounds_may_be_zero(b) ? result : without_zero(result);
}

Bounds bounds_meet(const Bounds *a, const Bounds *b) {
    Bounds result = {.low = origin_of_greater(compare_low(a, b), a->low, b->low),
                     .high = origin_of_greater(-compare_high(a, b), a->high, b->high),
                     .is_real = a->is_real};
    if (a->is_real) {
        result.real = real_meet(a->real, b->real);
        return result;
    }
    result.range = range_meet(a->range, b->range);
    return a->excludes_zero || b->excludes_zero ? without_zero(result) : result;
}

static Natural magnitude(Integer value) {
    return value < 0 ? -(Natural)value : (Natural)value;
}

// Input decides a sum only if it contributes about as much as what is unknown.
static Origin origin_of_sum(Origin a, Integer a_bound, Origin b, Integer b_bound) {
    if (a.evidence == EVIDENCE_INPUT && magnitude(a_bound) > magnitude(b_bound) / 2)
        return a;
    if (b.evidence == EVIDENCE_INPUT && magnitude(b_bound) > magnitude(a_bound) / 2)
        return b;
    return origin_both(a, b);
}

Bounds bounds_add(const Bounds *a, const Bounds *b) {
    return (Bounds){.range = range_add(a->range, b->range),
                    .low = origin_of_sum(a->low, a->range.low, b->low, b->range.low),
                    .high = origin_of_sum(a->high, a->range.high, b->high, b->range.high)};
}

Bounds bounds_affine(const Bounds *b, int64_t factor, Integer offset) {
    Bounds result = *b;
    if (factor != 1)
        result.range = range_scale(b->range, factor);
    if (factor < 0) {
        result.low = b->high;
        result.high = b->low;
    }
    if (offset != 0) {
        result.range = range_add(result.range, range_point(offset));
        result.excludes_zero = false;
    }
    return result;
}

// Whether 0 is the only multiple of 2^bits in the range.
static bool spans_one_period(Range range, unsigned bits) {
    if (bits >= 127)
        return bits == 128;
    Integer period = (Integer)1 << bits;
    return range.low > -period && range.high < period;
}

Interval bounds_to_interval(const Bounds *b, unsigned bits) {
    if (!b->excludes_zero || !spans_one_period(b->range, bits))
        return interval_wrap(bits, b->range);
    return interval_join(interval_wrap(bits, (Range){b->range.low, -1}),
                         interval_wrap(bits, (Range){1, b->range.high}));
}

Bounds bounds_of_interval(Interval interval, bool is_signed, Origin low, Origin high) {
    Bounds result = {.range = interval_range(interval, is_signed), .low = low, .high = high};
    return interval.unsigned_low == 0 ? result : without_zero(result);
}

Bounds bounds_in_view(const Bounds *b, unsigned bits, bool is_signed) {
    if (range_includes(range_of_type(bits, is_signed), b->range))
        return *b;
    Bounds result = bounds_of_interval(bounds_to_interval(b, bits), is_signed, b->low, b->high);
    bool is_shifted = (Natural)result.range.high - (Natural)result.range.low ==
                      (Natural)b->range.high - (Natural)b->range.low;
    if (!is_shifted || range_equal(result.range, range_of_type(bits, is_signed))) {
        // The ends are now where the value wraps, which only input is expected to reach.
        Origin stronger = origin_either(b->low, b->high);
        result.low = result.high = stronger.evidence == EVIDENCE_INPUT ? stronger : NO_ORIGIN;
    }
    return result;
}
