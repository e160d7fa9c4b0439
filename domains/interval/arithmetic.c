// Binary operations, on each pair of halves. All are exact on constants. Sums, differences, bit operations,
// minima and maxima give the least interval; the others a superset.
#include "domains/interval/halves.h"

static void add_signed(Interval *result, HalfSpan magnitudes, bool is_negative) {
    interval_add_arc(result, is_negative ? -magnitudes.high : magnitudes.low,
                     magnitudes.high - magnitudes.low);
}

static void add_products(Interval *result, HalfSpan a, HalfSpan b, bool is_negative) {
    HalfSpan products = {a.low * b.low, 0};
    if (natural_multiply_overflows(a.high, b.high, &products.high) && !(span_is_point(a) && span_is_point(b)))
        *result = interval_full(result->bits);
    else
        add_signed(result, products, is_negative);
}

// In both, the divisor is above zero.
static HalfSpan quotients(HalfSpan a, HalfSpan b) {
    return (HalfSpan){natural_divide(a.low, b.high), natural_divide(a.high, b.low)};
}

static HalfSpan remainders(HalfSpan a, HalfSpan b) {
    HalfSpan quotient = quotients(a, b);
    if (span_is_point(quotient))
        return (HalfSpan){a.low - (quotient.low * b.high), a.high - (quotient.low * b.low)};
    return (HalfSpan){0, natural_min(a.high, b.high - 1)};
}

static void add_signed_division(Interval *result, bool wants_remainder, HalfSpan a, HalfSpan b) {
    unsigned bits = result->bits;
    bool is_negative = half_is_negative(bits, a) != half_is_negative(bits, b);
    HalfSpan dividend = half_magnitudes(bits, a);
    HalfSpan divisor = half_magnitudes(bits, b);
    HalfSpan quotient = quotients(dividend, divisor);
    // Only the least number divided by -1 lies above this.
    if (!is_negative)
        quotient.high = natural_min(quotient.high, sign_bit(bits) - 1);
    if (quotient.low > quotient.high)
        return;
    if (wants_remainder)
        add_signed(result, remainders(dividend, divisor), half_is_negative(bits, a));
    else
        add_signed(result, quotient, is_negative);
}

static void add_division(Interval *result, Arithmetic operation, HalfSpan a, HalfSpan b) {
    if (b.high == 0)
        return;
    b.low = natural_max(b.low, 1);
    if (operation == ARITHMETIC_UDIV)
        interval_add_span(result, quotients(a, b));
    else if (operation == ARITHMETIC_UREM)
        interval_add_span(result, remainders(a, b));
    else
        add_signed_division(result, operation == ARITHMETIC_SREM, a, b);
}

static void add_left_shift(Interval *result, HalfSpan a, HalfSpan amounts) {
    unsigned bits = result->bits;
    HalfSpan factors = {(Natural)1 << amounts.low, (Natural)1 << amounts.high};
    Interval products = interval_empty(bits);
    add_products(&products, half_magnitudes(bits, a), factors, half_is_negative(bits, a));
    // The low bits are clear even if the product wraps, and that caps both halves.
    Halves halves = interval_halves(&products);
    for (unsigned i = 0; i < halves.count; i++)
        interval_add_span(result, (HalfSpan){halves.spans[i].low, halves.spans[i].high & -factors.low});
}

static HalfSpan shifted_right(HalfSpan a, HalfSpan amounts) {
    return (HalfSpan){a.low >> amounts.high, a.high >> amounts.low};
}

static void add_shift(Interval *result, Arithmetic operation, HalfSpan a, HalfSpan amounts) {
    unsigned bits = result->bits;
    if (amounts.low >= bits)
        return;
    amounts.high = natural_min(amounts.high, bits - 1);
    if (operation == ARITHMETIC_SHL)
        add_left_shift(result, a, amounts);
    else if (operation == ARITHMETIC_ASHR && half_is_negative(bits, a))
        interval_add_span(result, span_complement(bits, shifted_right(span_complement(bits, a), amounts)));
    else
        interval_add_span(result, shifted_right(a, amounts));
}

// The positions below the prefix that all members share. A clear one of them can be set in the low bound,
// or a set one cleared in the high bound, with any lower bits, without leaving the span.
static Natural free_bits(HalfSpan a) {
    return natural_smear(a.low ^ a.high);
}

// Setting a bit that the other operand has anyway costs nothing, and lets this operand drop all lower bits.
static Natural least_or(HalfSpan a, HalfSpan b) {
    Natural in_a = ~a.low & b.low & free_bits(a);
    Natural in_b = ~b.low & a.low & free_bits(b);
    if (in_a > in_b)
        return (a.low & ~natural_smear(in_a)) | b.low;
    return (b.low & ~natural_smear(in_b)) | a.low;
}

// One operand can trade a bit that both have for all lower bits.
static Natural greatest_or(HalfSpan a, HalfSpan b) {
    return a.high | b.high | natural_smear(a.high & b.high & (free_bits(a) | free_bits(b)));
}

static HalfSpan or_spans(HalfSpan a, HalfSpan b) {
    return (HalfSpan){least_or(a, b), greatest_or(a, b)};
}

static HalfSpan and_spans(unsigned bits, HalfSpan a, HalfSpan b) {
    return span_complement(bits, or_spans(span_complement(bits, a), span_complement(bits, b)));
}

static HalfSpan xor_spans(unsigned bits, HalfSpan a, HalfSpan b) {
    HalfSpan only_a = and_spans(bits, a, span_complement(bits, b));
    HalfSpan only_b = and_spans(bits, span_complement(bits, a), b);
    return (HalfSpan){only_a.low | only_b.low,
                      greatest_or((HalfSpan){0, only_a.high}, (HalfSpan){0, only_b.high})};
}

// Flipping the sign bit turns the signed order into the unsigned one.
static HalfSpan extremes(HalfSpan a, HalfSpan b, bool wants_greater, Natural flip) {
    return (HalfSpan){((a.low ^ flip) > (b.low ^ flip)) == wants_greater ? a.low : b.low,
                      ((a.high ^ flip) > (b.high ^ flip)) == wants_greater ? a.high : b.high};
}

static void add_results(Interval *result, Arithmetic operation, HalfSpan a, HalfSpan b) {
    unsigned bits = result->bits;
    switch (operation) {
    case ARITHMETIC_ADD:
    case ARITHMETIC_SUB:
        interval_add_arc(result, operation == ARITHMETIC_ADD ? a.low + b.low : a.low - b.high,
                         (a.high - a.low) + (b.high - b.low));
        break;
    case ARITHMETIC_MUL:
        add_products(result, half_magnitudes(bits, a), half_magnitudes(bits, b),
                     half_is_negative(bits, a) != half_is_negative(bits, b));
        break;
    case ARITHMETIC_SDIV:
    case ARITHMETIC_UDIV:
    case ARITHMETIC_SREM:
    case ARITHMETIC_UREM:
        add_division(result, operation, a, b);
        break;
    case ARITHMETIC_SHL:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_ASHR:
        add_shift(result, operation, a, b);
        break;
    case ARITHMETIC_AND:
        interval_add_span(result, and_spans(bits, a, b));
        break;
    case ARITHMETIC_OR:
        interval_add_span(result, or_spans(a, b));
        break;
    case ARITHMETIC_XOR:
        interval_add_span(result, xor_spans(bits, a, b));
        break;
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
        interval_add_span(result, extremes(a, b, operation == ARITHMETIC_SMAX, sign_bit(bits)));
        break;
    case ARITHMETIC_UMIN:
    case ARITHMETIC_UMAX:
        interval_add_span(result, extremes(a, b, operation == ARITHMETIC_UMAX, 0));
        break;
    }
}

Interval interval_apply(Arithmetic operation, Interval a, Interval b) {
    Interval result = interval_empty(a.bits);
    Halves left = interval_halves(&a);
    Halves right = interval_halves(&b);
    for (unsigned i = 0; i < left.count; i++)
        for (unsigned j = 0; j < right.count; j++)
            add_results(&result, operation, left.spans[i], right.spans[j]);
    return result;
}
