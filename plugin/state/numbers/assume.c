#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/refine.h"
#include "plugin/state/numbers/thresholds.h"
#include "plugin/state/numbers/view.h"

enum { REFINEMENT_DEPTH = 12 };

void assume_in_domain(Numbers *numbers, const Linear *form, Origin low, Origin high) {
    if (!numbers->is_reachable)
        return;
    for (uint32_t i = 0; form->count > 1 && i < form->count; i++)
        symbol_at(numbers->symbols, form->dimensions[i])->is_related = true;
    NumbersBox box = numbers_box(numbers);
    box.low = low;
    box.high = high;
    Shape shape = {numbers->relations, &box.box};
    if (numbers_domain(numbers)->assume(&numbers->symbols->space, &shape, form))
        numbers->relations = shape.relations;
    else
        numbers->is_reachable = false;
}

// Tells the domain of `sign * symbol <= sign * bound`.
static void pass_on_bound(Numbers *numbers, SymbolId id, int sign, Integer bound, Origin origin) {
    if (!range_contains(range_of_type(96, true), bound))
        return;
    Linear form = {.constant = -sign * bound, .coefficients = {sign}, .dimensions = {id}, .count = 1};
    assume_in_domain(numbers, &form, origin, origin);
}

static void pass_on_changes(Numbers *numbers, SymbolId id, Range before, const Bounds *after) {
    if (!numbers->relations || !symbol_at(numbers->symbols, id)->is_related)
        return;
    if (after->range.low > before.low)
        pass_on_bound(numbers, id, -1, after->range.low, after->low);
    if (after->range.high < before.high)
        pass_on_bound(numbers, id, 1, after->range.high, after->high);
}

void assume_consequences(Numbers *numbers, SymbolId id) {
    pass_on_changes(numbers, id, RANGE_ALL, symbol_bounds(numbers, id));
}

void refine_symbol(Numbers *numbers, SymbolId id, const Bounds *bounds, unsigned depth) {
    if (!numbers->is_reachable)
        return;
    const Bounds *before = symbol_bounds(numbers, id);
    Bounds after = bounds_meet(before, bounds);
    if (bounds_are_empty(&after)) {
        numbers->is_reachable = false;
        return;
    }
    bool is_tighter = !bounds_include(&after, before);
    if (is_tighter || origin_is_evidence(after.low) != origin_is_evidence(before->low) ||
        origin_is_evidence(after.high) != origin_is_evidence(before->high))
        numbers_set_bounds(numbers, id, &after);
    if (!is_tighter)
        return;
    numbers->symbols->space.work++;
    if (!after.is_real)
        pass_on_changes(numbers, id, before->range, &after);
    if (depth > 0 && numbers->is_reachable)
        refine_operands(numbers, id, before, depth - 1);
}

void refine_term(Numbers *numbers, Term term, const Bounds *bounds, unsigned depth) {
    if (bounds_are_empty(bounds)) {
        numbers->is_reachable = false;
    } else if (term_is_constant(term)) {
        Bounds own = term_bounds(numbers, term);
        numbers->is_reachable &= bounds_include(bounds, &own);
    } else if (term.scale == 1 && term.offset == 0) {
        refine_symbol(numbers, term.symbol, bounds, depth);
    } else {
        Bounds unscaled = bounds_affine(bounds, 1, -term.offset);
        unscaled = bounds_affine(&unscaled, term.scale < 0 ? -1 : 1, 0);
        unscaled.range = range_unscale(unscaled.range, term.scale < 0 ? -term.scale : term.scale);
        refine_symbol(numbers, term.symbol, &unscaled, depth);
    }
}

// The hull of the members of `range` that are congruent to a member of `residues`, modulo `period`.
static Range congruent_hull(Range range, Range residues, Integer period) {
    Integer above = (range.low - residues.low) & (period - 1);
    Integer below = (residues.high - range.high) & (period - 1);
    Integer width = residues.high - residues.low;
    return (Range){above <= width ? range.low : range.low + period - above,
                   below <= width ? range.high : range.high - period + below};
}

static Range hull_in_interval(Range range, Interval interval) {
    Integer period = (Integer)1 << interval.bits;
    Range halves[] = {{(Integer)interval.unsigned_low, interval.signed_high},
                      {interval.signed_low, (Integer)interval.unsigned_high - period}};
    bool is_present[] = {interval.signed_high >= 0, interval.signed_low < 0};
    Range hull = {1, 0};
    for (size_t i = 0; i < COUNT_OF(halves); i++) {
        Range part = is_present[i] ? congruent_hull(range, halves[i], period) : (Range){1, 0};
        if (!range_is_empty(part))
            hull = range_is_empty(hull) ? part : range_join(hull, part);
    }
    return hull;
}

void refine_to_interval(Numbers *numbers, Term term, Interval interval, Origin origin, unsigned depth) {
    if (interval.is_empty) {
        numbers->is_reachable = false;
        return;
    }
    Bounds bounds = bounds_of_interval(interval, true, origin, origin);
    if (interval.bits <= LINEAR_BITS) {
        Bounds before = term_bounds(numbers, term);
        bool is_finite = range_includes(range_of_type(100, true), before.range);
        bounds.range = is_finite ? hull_in_interval(before.range, interval) : before.range;
        bounds.excludes_zero = interval.unsigned_low > 0;
        // That an unsigned test also rules out negative numbers is not what it was written for.
        bool is_incidental = interval.unsigned_low == 0 && interval.signed_low == 0;
        bounds.low = bounds.range.low == before.range.low || is_incidental
                         ? NO_ORIGIN
                         : origin_if_deliberate(origin, bounds.range.low);
        bounds.high = bounds.range.high == before.range.high
                          ? NO_ORIGIN
                          : origin_if_deliberate(origin, bounds.range.high);
    }
    refine_term(numbers, term, &bounds, depth);
}

// Makes the symbol one that a later computation of the same value finds.
static void mark_tested(Numbers *numbers, SymbolId id) {
    if (symbol_at(numbers->symbols, id)->kind != SYMBOL_PLAIN && !map_get(numbers->refined, id))
        numbers_set_bounds(numbers, id, symbol_bounds(numbers, id));
}

static bool is_unit_pair(const Linear *form) {
    return form->count == 2 && (form->coefficients[0] == form->coefficients[1] ||
                                form->coefficients[0] == -form->coefficients[1]);
}

// What a domain may not be able to hold is kept as a bound on the whole sum.
static void remember_sum(Numbers *numbers, const Linear *form, const Bounds *bounds) {
    Bounds before = linear_bounds(numbers, form);
    refine_term(numbers, term_of_linear(numbers, form, &before), bounds, 0);
}

static void refine_relation(Numbers *numbers, const Linear *form, Origin low, Origin high, unsigned depth) {
    const Bounds *before[LINEAR_CAPACITY];
    for (uint32_t i = 0; i < form->count; i++) {
        before[i] = symbol_bounds(numbers, form->dimensions[i]);
        symbol_at(numbers->symbols, form->dimensions[i])->related_at = numbers->symbols->site;
        mark_tested(numbers, form->dimensions[i]);
    }
    assume_in_domain(numbers, form, low, high);
    if (numbers->is_reachable && numbers_domain(numbers)->is_relational && !is_unit_pair(form)) {
        Origin origin = origin_here(numbers->symbols, numbers->symbols->site ? EVIDENCE_TEST : EVIDENCE_NONE);
        remember_sum(numbers, form, &(Bounds){.range = {INTEGER_MIN, 0}, .high = origin});
    }
    for (uint32_t i = 0; depth > 0 && numbers->is_reachable && i < form->count; i++)
        if (symbol_at(numbers->symbols, form->dimensions[i])->kind != SYMBOL_SUM &&
            !bounds_include(symbol_bounds(numbers, form->dimensions[i]), before[i]))
            refine_operands(numbers, form->dimensions[i], before[i], depth - 1);
}

static void refine_form(Numbers *numbers, const Linear *form, Origin low, Origin high, unsigned depth) {
    if (form->count > 1) {
        refine_relation(numbers, form, low, high, depth);
        return;
    }
    Term term = form->count ? (Term){form->constant, form->coefficients[0], form->dimensions[0]}
                            : term_constant(form->constant);
    refine_term(numbers, term, &(Bounds){.range = {INTEGER_MIN, 0}, .high = origin_either(low, high)}, depth);
}

// a <= b. `low` explains the lower bounds that follow, and `high` the upper ones.
static void refine_order(Numbers *numbers, Term a, Term b, Origin low, Origin high, unsigned depth) {
    Term terms[] = {a, term_negate(b)};
    Linear form, expanded;
    if (!numbers->is_reachable || !terms_to_linear(numbers->symbols, terms, 2, false, &form))
        return;
    refine_form(numbers, &form, low, high, depth);
    if (form.count > 1 && numbers->is_reachable &&
        terms_to_linear(numbers->symbols, terms, 2, true, &expanded) && !linear_equal(&form, &expanded))
        refine_form(numbers, &expanded, low, high, depth);
}

// A test passes the evidence for one operand's bound on to the other operand.
static Origin origin_of_test(const Numbers *numbers, Origin other) {
    if (other.evidence == EVIDENCE_INPUT || !origin_is_evidence(other))
        return other;
    return origin_here(numbers->symbols, EVIDENCE_TEST);
}

static void test_order(Numbers *numbers, Term a, Term b, unsigned depth) {
    Origin low = origin_here(numbers->symbols, EVIDENCE_TEST), high = low;
    if (!term_is_constant(a) && !term_is_constant(b)) {
        low = origin_of_test(numbers, term_bounds(numbers, a).low);
        high = origin_of_test(numbers, term_bounds(numbers, b).high);
    }
    refine_order(numbers, a, b, low, high, depth);
}

static void test_different(Numbers *numbers, Term a, Term b, unsigned depth) {
    Bounds difference = difference_bounds(numbers, a, b);
    Linear form;
    if (difference.range.low == 0) {
        test_order(numbers, term_plus(b, 1), a, depth);
    } else if (difference.range.high == 0) {
        test_order(numbers, term_plus(a, 1), b, depth);
    } else if (bounds_may_be_zero(&difference) &&
               terms_to_linear(numbers->symbols, (Term[]){a, term_negate(b)}, 2, false, &form) &&
               form.constant == 0 && (form.count == 1 || numbers_domain(numbers)->is_relational)) {
        Bounds not_zero = {.range = RANGE_ALL, .excludes_zero = true};
        refine_term(numbers, term_of_linear(numbers, &form, &difference), &not_zero, depth);
    }
}

static void test_equal(Numbers *numbers, Term a, Term b, unsigned depth) {
    Bounds difference = difference_bounds(numbers, a, b);
    numbers->is_reachable &= bounds_may_be_zero(&difference);
    test_order(numbers, a, b, depth);
    if (numbers->is_reachable)
        test_order(numbers, b, a, depth);
}

static void test_intervals(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits,
                           unsigned depth) {
    Bounds a_bounds = term_bounds(numbers, a), b_bounds = term_bounds(numbers, b);
    Interval left = bounds_to_interval(&a_bounds, bits), right = bounds_to_interval(&b_bounds, bits);
    if (!interval_assume(comparison, &left, &right)) {
        numbers->is_reachable = false;
        return;
    }
    refine_to_interval(numbers, a, left, origin_of_test(numbers, bounds_origin(&b_bounds)), depth);
    refine_to_interval(numbers, b, right, origin_of_test(numbers, bounds_origin(&a_bounds)), depth);
}

void refine_comparison(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits,
                       unsigned depth) {
    if (!machine_fit_both(numbers, comparison, &a, &b, bits)) {
        test_intervals(numbers, comparison, a, b, bits, depth);
        if (bits > LINEAR_BITS || !numbers->is_reachable)
            return;
        if (!machine_fit_both(numbers, comparison, &a, &b, bits)) {
            a = machine_view(numbers, a, bits, !comparison_is_unsigned(comparison));
            b = machine_view(numbers, b, bits, !comparison_is_unsigned(comparison));
        }
    }
    thresholds_offer_test(numbers, comparison, a, b);
    if (comparison == COMPARE_NE)
        test_different(numbers, a, b, depth);
    else if (comparison == COMPARE_EQ)
        test_equal(numbers, a, b, depth);
    else
        test_order(numbers, term_plus(a, comparison_is_strict(comparison)), b, depth);
}

void assume_comparison(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits) {
    if (bits == 1 && comparison_is_equality(comparison) && term_is_constant(b)) {
        Bounds truth = bounds_of(range_point((b.offset & 1) == (comparison == COMPARE_EQ)), NO_ORIGIN);
        refine_term(numbers, machine_view(numbers, a, 1, false), &truth, REFINEMENT_DEPTH);
    } else {
        refine_comparison(numbers, comparison, a, b, bits, REFINEMENT_DEPTH);
    }
}

void assume_outside(Numbers *numbers, Term a, Range excluded, unsigned bits) {
    if (range_is_point(excluded)) {
        assume_comparison(numbers, COMPARE_NE, a, term_constant(excluded.low), bits);
        return;
    }
    Interval before = machine_interval(numbers, a, bits), after = interval_empty(bits);
    Range all = range_of_type(bits, true);
    if (excluded.low > all.low)
        after = interval_meet(before, interval_wrap(bits, (Range){all.low, excluded.low - 1}));
    if (excluded.high < all.high)
        after = interval_join(
            after, interval_meet(before, interval_wrap(bits, (Range){excluded.high + 1, all.high})));
    refine_to_interval(numbers, a, after, origin_here(numbers->symbols, EVIDENCE_TEST), REFINEMENT_DEPTH);
}

void assume_at_most(Numbers *numbers, Term a, Term b, Origin origin) {
    refine_order(numbers, a, b, origin, origin, REFINEMENT_DEPTH);
}

void assume_quietly(Numbers *numbers, Term a, Term b) {
    SiteId site = numbers->symbols->site;
    numbers->symbols->site = 0;
    assume_at_most(numbers, a, b, NO_ORIGIN);
    numbers->symbols->site = site;
}

void assume_within(Numbers *numbers, Term term, const Bounds *bounds) {
    refine_term(numbers, term, bounds, REFINEMENT_DEPTH);
}

void assume_checked(Numbers *numbers, Term term, Range range) {
    Bounds bounds = term_bounds(numbers, term);
    bounds.range = range_meet(bounds.range, range);
    // Depth 0: that a sum does not overflow would relate its operands in a way that no proof needs.
    refine_term(numbers, term, &bounds, 0);
}

void assume_not_zero(Numbers *numbers, Term term) {
    Bounds bounds = term_bounds(numbers, term);
    bounds = bounds_meet(&bounds, &(Bounds){.range = RANGE_ALL, .excludes_zero = true});
    refine_term(numbers, term, &bounds, REFINEMENT_DEPTH);
}
