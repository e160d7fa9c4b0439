// Comparisons. Both the truth and the shrunken operands are the best that intervals can express.
#include "domains/interval/halves.h"

static Truth decide(bool always, bool never) {
    if (always)
        return TRUTH_TRUE;
    return never ? TRUTH_FALSE : TRUTH_UNKNOWN;
}

static bool is_constant(const Interval *a) {
    return a->signed_low == a->signed_high;
}

Truth interval_compare(Comparison comparison, Interval a, Interval b) {
    if (a.is_empty || b.is_empty)
        return TRUTH_UNKNOWN;
    bool are_same_constant = is_constant(&a) && is_constant(&b) && a.signed_low == b.signed_low;
    switch (comparison) {
    case COMPARE_EQ:
        return decide(are_same_constant, interval_meet(a, b).is_empty);
    case COMPARE_NE:
        return decide(interval_meet(a, b).is_empty, are_same_constant);
    case COMPARE_SLT:
        return decide(a.signed_high < b.signed_low, a.signed_low >= b.signed_high);
    case COMPARE_SLE:
        return decide(a.signed_high <= b.signed_low, a.signed_low > b.signed_high);
    case COMPARE_ULT:
        return decide(a.unsigned_high < b.unsigned_low, a.unsigned_low >= b.unsigned_high);
    case COMPARE_ULE:
        return decide(a.unsigned_high <= b.unsigned_low, a.unsigned_low > b.unsigned_high);
    }
    return TRUTH_UNKNOWN;
}

// The members from `first` upwards to `last`, modulo the width.
static Interval between(Interval a, Natural first, Natural last) {
    Interval arc = interval_empty(a.bits);
    interval_add_arc(&arc, first, (last - first) & width_mask(a.bits));
    return interval_meet(a, arc);
}

static Interval without(Interval a, Natural pattern) {
    Interval result = interval_empty(a.bits);
    Halves halves = interval_halves(&a);
    for (unsigned i = 0; i < halves.count; i++) {
        HalfSpan half = halves.spans[i];
        if (half.low != pattern || half.high != pattern)
            interval_add_span(
                &result, (HalfSpan){half.low + (half.low == pattern), half.high - (half.high == pattern)});
    }
    return result;
}

// Some pair satisfies the comparison, so no bound steps past the end of its view.
static void assume_ordered(bool is_signed, bool is_strict, Interval *a, Interval *b) {
    Natural least = is_signed ? sign_bit(a->bits) : 0;
    Natural a_low = is_signed ? (Natural)a->signed_low : a->unsigned_low;
    Natural b_high = is_signed ? (Natural)b->signed_high : b->unsigned_high;
    *a = between(*a, least, b_high - is_strict);
    *b = between(*b, a_low + is_strict, least - 1);
}

bool interval_assume(Comparison comparison, Interval *a, Interval *b) {
    Truth truth = interval_compare(comparison, *a, *b);
    if (a->is_empty || b->is_empty || truth == TRUTH_FALSE) {
        *a = *b = interval_empty(a->bits);
        return false;
    }
    if (truth == TRUTH_TRUE)
        return true;
    if (comparison == COMPARE_EQ)
        *a = *b = interval_meet(*a, *b);
    else if (comparison != COMPARE_NE)
        assume_ordered(comparison == COMPARE_SLT || comparison == COMPARE_SLE,
                       comparison == COMPARE_SLT || comparison == COMPARE_ULT, a, b);
    else if (is_constant(b))
        *a = without(*a, b->unsigned_low);
    else if (is_constant(a))
        *b = without(*b, a->unsigned_low);
    return !a->is_empty && !b->is_empty;
}
