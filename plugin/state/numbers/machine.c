#include "plugin/state/numbers/machine.h"

#include "plugin/state/numbers/bits.h"
#include "plugin/state/numbers/midpoint.h"
#include "plugin/state/numbers/residues.h"
#include "plugin/state/numbers/thresholds.h"

Term machine_arbitrary(Numbers *numbers, Type type, Origin origin) {
    Bounds bounds = bounds_of(range_of_type(type.bits, type_prefers_signed(type)), origin);
    return term_fresh(numbers, &bounds);
}

static Origin origin_of_extreme(const Bounds *b) {
    if (b->range.low >= 0)
        return b->high;
    return b->range.high <= 0 ? b->low : bounds_origin(b);
}

static Bounds product_bounds(const Bounds *a, const Bounds *b, bool is_square) {
    Bounds product = {.range = range_multiply(a->range, b->range)};
    if (is_square)
        product.range.low = integer_max(product.range.low, 0);
    product.low = product.high = origin_both(origin_of_extreme(a), origin_of_extreme(b));
    if (a->range.low >= 0 && b->range.low >= 0)
        product.low = origin_both(a->low, b->low);
    product.excludes_zero =
        range_contains(product.range, 0) && !bounds_may_be_zero(a) && !bounds_may_be_zero(b);
    return product;
}

static bool is_factor(Range range) {
    return range_is_point(range) && integer_fits_64(range.low) && range.low != INT64_MIN;
}

Term machine_product(Numbers *numbers, Term a, Term b) {
    Bounds a_bounds = term_bounds(numbers, a), b_bounds = term_bounds(numbers, b);
    if (is_factor(b_bounds.range))
        return term_times(numbers, a, (int64_t)b_bounds.range.low);
    if (is_factor(a_bounds.range))
        return term_times(numbers, b, (int64_t)a_bounds.range.low);
    Bounds product = product_bounds(&a_bounds, &b_bounds, term_equal(a, b));
    if (range_is_point(product.range) && !range_is_moderate(product.range))
        return term_of(symbol_create(numbers->symbols, &product));
    // Width 0 marks a product that does not wrap.
    Computation computation = {a.symbol < b.symbol ? a : b, a.symbol < b.symbol ? b : a, ARITHMETIC_MUL, 0,
                               true};
    return residues_share(numbers, term_computed(numbers, SYMBOL_ARITHMETIC, &computation, &product));
}

static Term add_or_subtract(Numbers *numbers, Arithmetic operation, Term a, Term b) {
    Term sum;
    if (operation == ARITHMETIC_ADD && midpoint_of_sum(numbers, a, b, &sum))
        return sum;
    return term_add(numbers, a, operation == ARITHMETIC_SUB ? term_negate(b) : b);
}

Term machine_exact(Numbers *numbers, Arithmetic operation, Term a, Term b, unsigned bits, bool is_signed) {
    bool is_same = term_equal(a, b);
    a = machine_view(numbers, a, bits, is_signed);
    b = is_same ? a : machine_view(numbers, b, bits, is_signed);
    if (operation == ARITHMETIC_MUL)
        return machine_product(numbers, a, b);
    return add_or_subtract(numbers, operation, a, b);
}

// The narrower view, so that the symbol loses least.
static bool chooses_signed(Interval interval, Type type) {
    if (type.bits > LINEAR_BITS || type.bits == 1)
        return type.bits > 1;
    Natural signed_width = (Natural)(interval.signed_high - interval.signed_low);
    Natural unsigned_width = interval.unsigned_high - interval.unsigned_low;
    return signed_width == unsigned_width ? type.is_signed : signed_width < unsigned_width;
}

static bool keeps_order(Arithmetic operation) {
    return operation == ARITHMETIC_SDIV || operation == ARITHMETIC_UDIV || operation == ARITHMETIC_LSHR ||
           operation == ARITHMETIC_ASHR;
}

static bool is_limited_by_operand(Arithmetic operation, const Bounds *limit) {
    if (operation == ARITHMETIC_AND)
        return range_is_point(limit->range) && limit->range.low >= 0;
    return (operation == ARITHMETIC_SREM || operation == ARITHMETIC_UREM) &&
           origin_is_evidence(bounds_origin(limit));
}

static void explain_result(const Symbols *symbols, Arithmetic operation, const Bounds *a, const Bounds *b,
                           Bounds *result) {
    Origin left = bounds_origin(a), right = bounds_origin(b), origin = origin_both(left, right);
    if (keeps_order(operation) && range_is_point(b->range) && b->range.low >= 0 &&
        (a->range.low >= 0 || result->range.low < 0)) {
        result->low = a->low;
        result->high = a->high;
        return;
    }
    if (left.evidence == EVIDENCE_INPUT && (origin_is_evidence(right) || operation >= ARITHMETIC_AND))
        origin = left;
    else if (origin.evidence != EVIDENCE_INPUT &&
             (is_limited_by_operand(operation, b) ||
              (operation == ARITHMETIC_AND && is_limited_by_operand(operation, a))))
        origin = origin_here(symbols, EVIDENCE_OPERATION);
    result->low = result->high = origin;
}

static Term apply_to_intervals(Numbers *numbers, Arithmetic operation, Term a, Term b, Type type) {
    Bounds a_bounds = term_bounds(numbers, a), b_bounds = term_bounds(numbers, b);
    Interval result = interval_apply(operation, bounds_to_interval(&a_bounds, type.bits),
                                     bounds_to_interval(&b_bounds, type.bits));
    if (result.is_empty) // undefined for all operands; what follows the fault is still analysed
        return machine_arbitrary(numbers, type, NO_ORIGIN);
    result = residues_tighten(numbers, operation, a, b, result);
    Computation computation = {a, b, (uint8_t)operation, type.bits, chooses_signed(result, type)};
    Bounds bounds = bounds_of_interval(result, computation.is_signed, NO_ORIGIN, NO_ORIGIN);
    explain_result(numbers->symbols, operation, &a_bounds, &b_bounds, &bounds);
    if (operation == ARITHMETIC_AND && bounds.high.evidence == EVIDENCE_OPERATION &&
        bits_are_packed_data(numbers->symbols, a))
        bounds.low.evidence = bounds.high.evidence = EVIDENCE_BIT_FIELD;
    Term term = term_computed(numbers, SYMBOL_ARITHMETIC, &computation, &bounds);
    midpoint_of_quotient(numbers, term);
    return residues_share(numbers, term);
}

static Term without_overflow(Numbers *numbers, Term exact, Type type) {
    Bounds bounds = term_bounds(numbers, exact);
    Range view = range_of_type(type.bits, true);
    if (range_includes(view, bounds.range))
        return exact;
    bounds.range = range_meet(bounds.range, view);
    bounds.excludes_zero = false;
    return range_is_empty(bounds.range) ? machine_arbitrary(numbers, type, NO_ORIGIN)
                                        : term_fresh(numbers, &bounds);
}

// The operand as a small constant of either sign, for which x + -1 and x - 1 are the same term.
static Term signed_if_constant(Term term, unsigned bits) {
    return term_is_constant(term) ? term_constant(machine_wrap(term.offset, bits, true)) : term;
}

static bool apply_wrapping(Numbers *numbers, Arithmetic operation, Term a, Term b, Type type, Term *result) {
    Term a_signed = signed_if_constant(a, type.bits), b_signed = signed_if_constant(b, type.bits);
    if (operation != ARITHMETIC_MUL) {
        *result = add_or_subtract(numbers, operation, a_signed, b_signed);
        return true;
    }
    if (!term_is_constant(a) && !term_is_constant(b)) {
        bool is_signed = type_prefers_signed(type);
        if (!machine_fit(numbers, &a_signed, type.bits, is_signed) ||
            !machine_fit(numbers, &b_signed, type.bits, is_signed))
            return false;
    }
    *result = machine_product(numbers, a_signed, b_signed);
    return true;
}

// Division of a multiple, as in a pointer difference, stays linear.
static bool divide_exactly(Numbers *numbers, Arithmetic operation, Term a, Integer b, unsigned bits,
                           Term *result) {
    bool is_shift = operation == ARITHMETIC_LSHR || operation == ARITHMETIC_ASHR;
    if (b < 0 || (is_shift ? b >= bits : b == 0))
        return false;
    Integer divisor = is_shift ? (Integer)1 << b : b;
    bool is_signed = operation == ARITHMETIC_SDIV || operation == ARITHMETIC_ASHR;
    return a.scale % divisor == 0 && machine_fit(numbers, &a, bits, is_signed) &&
           term_divide_exactly(a, divisor, result);
}

static bool apply_with_constant(Numbers *numbers, Arithmetic operation, Term a, Integer b, Type type,
                                Term *result) {
    if (keeps_order(operation))
        return divide_exactly(numbers, operation, a, b, type.bits, result);
    if (operation == ARITHMETIC_XOR && b == -1) {
        *result = term_plus(term_negate(a), type.bits == 1 ? 1 : -1);
        return true;
    }
    *result = a;
    if (operation == ARITHMETIC_OR || operation == ARITHMETIC_XOR)
        return b == 0;
    bool is_low_mask = operation == ARITHMETIC_AND && b > 0 && (b & (b + 1)) == 0;
    if (is_low_mask || (b > 0 && (operation == ARITHMETIC_SREM || operation == ARITHMETIC_UREM)))
        return range_includes((Range){0, is_low_mask ? b : b - 1}, term_bounds(numbers, a).range);
    return operation == ARITHMETIC_AND && b < 0 && bits_align(numbers, a, b, result);
}

static bool apply_linearly(Numbers *numbers, Arithmetic operation, Term a, Term b, Type type,
                           bool no_signed_wrap, Term *result) {
    if (operation == ARITHMETIC_SHL && term_is_constant(b)) {
        Integer amount = machine_wrap(b.offset, type.bits, false);
        if (amount >= type.bits - 1)
            return false;
        operation = ARITHMETIC_MUL;
        b = term_constant((Integer)1 << amount);
    }
    if (operation > ARITHMETIC_MUL)
        return term_is_constant(b) &&
               apply_with_constant(numbers, operation, a, machine_wrap(b.offset, type.bits, true), type,
                                   result);
    if (!no_signed_wrap)
        return apply_wrapping(numbers, operation, a, b, type, result);
    *result = without_overflow(numbers, machine_exact(numbers, operation, a, b, type.bits, true), type);
    return true;
}

Term machine_apply(Numbers *numbers, Arithmetic operation, Term a, Term b, Type type, bool no_signed_wrap) {
    Term result;
    bool is_folded = term_is_constant(a) && term_is_constant(b) &&
                     (operation > ARITHMETIC_MUL || (operation == ARITHMETIC_MUL && !no_signed_wrap));
    if (type.bits > LINEAR_BITS || is_folded ||
        !apply_linearly(numbers, operation, a, b, type, no_signed_wrap, &result))
        return apply_to_intervals(numbers, operation, a, b, type);
    return signed_if_constant(result, type.bits);
}

static Bounds bounds_of_truth(Truth truth, Origin if_false, Origin if_true) {
    return (Bounds){.range = {truth == TRUTH_TRUE, truth != TRUTH_FALSE}, .low = if_false, .high = if_true};
}

Term machine_overflows(Numbers *numbers, Arithmetic operation, Term a, Term b, unsigned bits,
                       bool is_signed) {
    Truth truth = interval_overflows(operation, is_signed, machine_interval(numbers, a, bits),
                                     machine_interval(numbers, b, bits));
    Bounds bounds = bounds_of_truth(truth, NO_ORIGIN, NO_ORIGIN);
    return term_fresh(numbers, &bounds);
}

Term machine_resize(Numbers *numbers, Term term, unsigned from_bits, Type to, bool sign_extend) {
    if (from_bits <= LINEAR_BITS)
        return to.bits <= from_bits ? term : machine_view(numbers, term, from_bits, sign_extend);
    Bounds bounds = term_bounds(numbers, term);
    Interval result = interval_resize(bounds_to_interval(&bounds, from_bits), to.bits, sign_extend);
    Origin origin = bounds_origin(&bounds).evidence == EVIDENCE_INPUT ? bounds_origin(&bounds) : NO_ORIGIN;
    bounds = bounds_of_interval(result, chooses_signed(result, to), origin, origin);
    return term_fresh(numbers, &bounds);
}

Term machine_absolute(Numbers *numbers, Term term, Type type) {
    term = machine_view(numbers, term, type.bits, true);
    Bounds operand = term_bounds(numbers, term);
    if (operand.range.low >= 0)
        return term;
    Interval result = interval_absolute(bounds_to_interval(&operand, type.bits));
    Computation computation = {.a = term, .bits = type.bits, .is_signed = chooses_signed(result, type)};
    Origin origin = bounds_origin(&operand);
    Bounds bounds = bounds_of_interval(result, computation.is_signed, origin, origin);
    return term_computed(numbers, SYMBOL_ABSOLUTE, &computation, &bounds);
}

static Bounds truth_of_difference(Comparison comparison, const Bounds *d) {
    if (!comparison_is_equality(comparison)) {
        Integer limit = comparison_is_strict(comparison) ? -1 : 0;
        Truth unless_true = d->range.low > limit ? TRUTH_FALSE : TRUTH_UNKNOWN;
        return bounds_of_truth(d->range.high <= limit ? TRUTH_TRUE : unless_true, d->high, d->low);
    }
    Origin differs = bounds_origin(d);
    Truth if_possible = range_is_point(d->range) ? TRUTH_TRUE : TRUTH_UNKNOWN;
    Bounds equal =
        bounds_of_truth(bounds_may_be_zero(d) ? if_possible : TRUTH_FALSE, differs, bounds_origin_of_zero(d));
    return comparison == COMPARE_EQ ? equal : bounds_affine(&equal, -1, 1);
}

Term machine_compare(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits) {
    Bounds truth;
    bool are_exact = machine_fit_both(numbers, comparison, &a, &b, bits);
    if (are_exact) {
        Bounds difference = difference_bounds(numbers, a, b);
        truth = truth_of_difference(comparison, &difference);
        // A test that is decided now may still limit later iterations.
        if (range_is_point(truth.range))
            thresholds_offer_test(numbers, comparison, a, b);
    } else {
        Bounds a_bounds = term_bounds(numbers, a), b_bounds = term_bounds(numbers, b);
        Origin origin = origin_both(bounds_origin(&a_bounds), bounds_origin(&b_bounds));
        truth = bounds_of_truth(interval_compare(comparison, bounds_to_interval(&a_bounds, bits),
                                                 bounds_to_interval(&b_bounds, bits)),
                                origin, origin);
    }
    if (comparison_is_equality(comparison) && !range_is_point(truth.range) &&
        residues_differ(numbers, a, b, bits, are_exact))
        truth.range = range_point(comparison == COMPARE_NE);
    Computation computation = {a, b, (uint8_t)comparison, (uint8_t)bits, false};
    return term_computed(numbers, SYMBOL_COMPARE, &computation, &truth);
}
