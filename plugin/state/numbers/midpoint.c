#include "plugin/state/numbers/midpoint.h"

#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/fit.h"

// Whether the term is a number that is not negative, divided by a constant of at least 2.
static bool is_fraction(const Numbers *numbers, Term term, Term *dividend, Integer *divisor) {
    if (term_is_constant(term) || term.scale != 1 || term.offset != 0 ||
        !numbers_domain(numbers)->is_relational)
        return false;
    const Symbol *symbol = symbol_at(numbers->symbols, term.symbol);
    const Computation *c = symbol->definition;
    if (symbol->kind != SYMBOL_ARITHMETIC || c->bits == 0 || c->bits > LINEAR_BITS ||
        !term_is_constant(c->b) || term_is_constant(c->a))
        return false;
    bool is_shift = c->operation == ARITHMETIC_LSHR || c->operation == ARITHMETIC_ASHR;
    bool is_signed = c->operation == ARITHMETIC_SDIV || c->operation == ARITHMETIC_ASHR;
    if ((!is_shift && !is_signed && c->operation != ARITHMETIC_UDIV) || c->bits < 8 ||
        c->b.offset < 2 - is_shift || c->b.offset > 7)
        return false;
    *dividend = c->a;
    *divisor = is_shift ? (Integer)1 << c->b.offset : c->b.offset;
    return symbol->bounds.range.low >= 0 && machine_fit(numbers, dividend, c->bits, is_signed) &&
           term_bounds(numbers, *dividend).range.low >= 0;
}

static void place_between(Numbers *numbers, Term middle, Term low, Term high) {
    bool is_strict = terms_are_ordered(numbers, term_plus(low, 1), high);
    assume_quietly(numbers, low, middle);
    assume_quietly(numbers, term_plus(middle, is_strict), high);
}

static bool add_fraction(Numbers *numbers, Term low, Term fraction, Term *sum) {
    Term distance;
    Integer divisor;
    Linear end;
    if (term_is_constant(low) || !is_fraction(numbers, fraction, &distance, &divisor) ||
        !terms_to_linear(numbers->symbols, (Term[]){low, distance}, 2, true, &end) || end.count != 1)
        return false;
    Bounds bounds = sum_bounds(numbers, (Term[]){low, fraction}, 2);
    *sum = term_fresh(numbers, &bounds);
    place_between(numbers, *sum, low, (Term){end.constant, end.coefficients[0], end.dimensions[0]});
    return true;
}

bool midpoint_of_sum(Numbers *numbers, Term a, Term b, Term *sum) {
    return add_fraction(numbers, a, b, sum) || add_fraction(numbers, b, a, sum);
}

void midpoint_of_quotient(Numbers *numbers, Term quotient) {
    Term dividend;
    Integer divisor;
    if (!is_fraction(numbers, quotient, &dividend, &divisor) || divisor != 2 || dividend.scale != 1)
        return;
    const Symbol *symbol = symbol_at(numbers->symbols, dividend.symbol);
    if (symbol->kind != SYMBOL_SUM) {
        // The first step of a bisection has a constant for its lower end.
        place_between(numbers, quotient, term_constant(0), dividend);
        return;
    }
    const Linear *sum = symbol->definition;
    if (dividend.offset != 0 || sum->count != 2 || sum->coefficients[0] != 1 || sum->coefficients[1] != 1)
        return;
    Term a = term_of(sum->dimensions[0]), b = term_of(sum->dimensions[1]);
    if (terms_are_ordered(numbers, a, b))
        place_between(numbers, quotient, a, b);
    else if (terms_are_ordered(numbers, b, a))
        place_between(numbers, quotient, b, a);
}
