#include "plugin/state/numbers/thresholds.h"

#include "domains/box.h"
#include "plugin/state/numbers/fit.h"

static void add_guess(Arena *arena, Thresholds *thresholds, const Linear *form, Origin origin) {
    if (thresholds->guesses.count >= thresholds->limit)
        return;
    for (size_t i = 0; i < thresholds->guesses.count; i++)
        if (linear_equal(&thresholds->guesses.items[i].form, form))
            return;
    VECTOR_PUSH(arena, thresholds->guesses, (Threshold){*form, origin});
}

void thresholds_offer(Numbers *numbers, const Linear *form, Origin origin) {
    if (form->count > 2 && !numbers_domain(numbers)->holds_sums)
        return;
    for (uint32_t i = 0; i < form->count; i++) {
        Thresholds *loop = symbol_at(numbers->symbols, form->dimensions[i])->loop;
        if (loop)
            add_guess(numbers_arena(numbers), loop, form, origin);
    }
}

static bool varies_in_loop(const Numbers *numbers, Term term) {
    const Symbol *symbol = term.symbol ? symbol_at(numbers->symbols, term.symbol) : NULL;
    return symbol && (symbol->loop || symbol->kind == SYMBOL_SUM);
}

// A limit that is one number on this path is a threshold for the other operand alone.
static Term constant_if_known(const Numbers *numbers, Term term) {
    if (term_is_constant(term) || varies_in_loop(numbers, term))
        return term;
    Range range = term_bounds(numbers, term).range;
    return range_is_point(range) ? term_constant(range.low) : term;
}

// Has the domain keep the points where a <= b apart from the others. If all are on one side, that is of use
// only in a loop, whose later iterations may reach the other.
static void decide_order(Numbers *numbers, Term a, Term b) {
    Linear form;
    if (!terms_to_linear(numbers->symbols, (Term[]){a, term_negate(b)}, 2, true, &form))
        return;
    NumbersBox box = numbers_box(numbers);
    Range values = box_evaluate(&box.box, &form);
    bool may_go_both_ways = values.low <= 0 && values.high > 0;
    for (uint32_t i = 0; i < form.count; i++)
        may_go_both_ways |= symbol_at(numbers->symbols, form.dimensions[i])->loop != NULL;
    if (!may_go_both_ways)
        return;
    for (uint32_t i = 0; i < form.count; i++)
        symbol_at(numbers->symbols, form.dimensions[i])->is_related = true;
    numbers->relations = numbers_domain(numbers)->decide(&numbers->symbols->space,
                                                         (Shape){numbers->relations, &box.box}, &form);
}

static void decide_test(Numbers *numbers, Comparison comparison, Term a, Term b) {
    if (comparison_is_equality(comparison))
        decide_order(numbers, term_plus(a, 1), b);
    decide_order(numbers, term_plus(a, comparison_is_strict(comparison)), b);
}

void thresholds_offer_test(Numbers *numbers, Comparison comparison, Term a, Term b) {
    if (numbers_domain(numbers)->decide && numbers->is_reachable)
        decide_test(numbers, comparison, a, b);
    if (!varies_in_loop(numbers, a) && !varies_in_loop(numbers, b))
        return;
    Origin origin = origin_here(numbers->symbols, EVIDENCE_TEST);
    a = constant_if_known(numbers, a);
    b = constant_if_known(numbers, b);
    Linear form;
    if (!comparison_is_equality(comparison)) {
        thresholds_offer_at_most(numbers, term_plus(a, comparison_is_strict(comparison)), b, origin);
        thresholds_offer_at_most(numbers, term_plus(b, !comparison_is_strict(comparison)), a, origin);
    } else if (terms_to_linear(numbers->symbols, (Term[]){a, term_negate(b)}, 2, true, &form)) {
        Linear negated = linear_negate(&form);
        thresholds_offer(numbers, &form, origin);
        thresholds_offer(numbers, &negated, origin);
    }
}

void thresholds_offer_at_most(Numbers *numbers, Term a, Term b, Origin origin) {
    Linear form;
    if ((!varies_in_loop(numbers, a) && !varies_in_loop(numbers, b)) ||
        !terms_to_linear(numbers->symbols, (Term[]){a, term_negate(b)}, 2, true, &form))
        return;
    form.constant -= linear_content(&form);
    thresholds_offer(numbers, &form, origin);
}

// Moves `widened` inwards to each guess about the symbol that `both` satisfies.
static void stop_at_guesses(const Thresholds *thresholds, SymbolId symbol, Range both, Bounds *widened) {
    for (size_t i = 0; i < thresholds->guesses.count; i++) {
        const Threshold *guess = &thresholds->guesses.items[i];
        if (guess->form.count != 1 || guess->form.dimensions[0] != symbol)
            continue;
        Range allowed =
            range_unscale((Range){INTEGER_MIN, -guess->form.constant}, guess->form.coefficients[0]);
        if (!range_includes(allowed, both))
            continue;
        if (allowed.low > widened->range.low)
            widened->low = guess->origin;
        if (allowed.high < widened->range.high)
            widened->high = guess->origin;
        widened->range = range_meet(widened->range, allowed);
    }
}

static void stop_at_constants(const Thresholds *thresholds, Range both, Range *widened) {
    for (size_t i = 0; i < thresholds->constant_count; i++) {
        Integer constant = thresholds->constants[i];
        if (constant <= both.low)
            widened->low = integer_max(widened->low, constant);
        if (constant >= both.high)
            widened->high = integer_min(widened->high, constant);
    }
}

Bounds thresholds_widen(const Thresholds *thresholds, SymbolId symbol, const Bounds *before,
                        const Bounds *after, Range limits) {
    Origin widened_origin = {EVIDENCE_WIDENED, 0};
    Bounds both = bounds_join(before, after), widened = both;
    if (before->is_real) {
        widened.real = real_widen(before->real, both.real);
        widened.low = widened.real.low < both.real.low ? widened_origin : both.low;
        widened.high = widened.real.high > both.real.high ? widened_origin : both.high;
        return widened;
    }
    if (both.range.low < before->range.low && both.range.low > limits.low) {
        widened.range.low = both.range.low >= 0 ? 0 : limits.low;
        widened.low = widened_origin;
    }
    if (both.range.high > before->range.high && both.range.high < limits.high) {
        widened.range.high = limits.high;
        widened.high = widened_origin;
    }
    if (symbol)
        stop_at_guesses(thresholds, symbol, both.range, &widened);
    else
        stop_at_constants(thresholds, both.range, &widened.range);
    return widened;
}
