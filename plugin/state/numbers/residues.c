#include "plugin/state/numbers/residues.h"

#include "plugin/state/numbers/bits.h"
#include "plugin/state/numbers/fit.h"
#include "plugin/state/numbers/junction.h"

static Residue wrapped(Residue residue, unsigned bits) {
    return residue_wrap(residue, (Integer)1 << bits);
}

static Residue term_residue(const Numbers *numbers, Term term, unsigned depth) {
    if (term_is_constant(term))
        return residue_point(term.offset);
    Residue residue = symbol_residue(numbers, term.symbol, depth);
    if (term.scale != 1)
        residue = residue_scale(residue, term.scale);
    return residue_is_all(residue) ? residue : residue_add(residue, residue_point(term.offset));
}

// Of the machine value, read in that view.
static Residue value_residue(const Numbers *numbers, Term term, unsigned bits, bool is_signed,
                             unsigned depth) {
    Residue residue = term_residue(numbers, term, depth);
    Term fitted = term;
    if (residue_is_all(residue) || !machine_fit(numbers, &fitted, bits, is_signed))
        return wrapped(residue, bits);
    return residue_add(residue, residue_point(fitted.offset - term.offset));
}

static Residue ask_domain(const Numbers *numbers, const Linear *form) {
    const Domain *domain = numbers_domain(numbers);
    if (!domain->residue || !numbers->relations)
        return RESIDUE_ALL;
    Numbers copy = *numbers;
    NumbersBox box = numbers_box(&copy);
    return domain->residue(&numbers->symbols->space, (Shape){copy.relations, &box.box}, form);
}

static Linear form_of_symbol(SymbolId id) {
    return (Linear){.coefficients = {1}, .dimensions = {id}, .count = 1};
}

Residue symbol_residue_in_domain(const Numbers *numbers, SymbolId id) {
    if (!numbers_domain(numbers)->residue || !symbol_at(numbers->symbols, id)->is_related)
        return RESIDUE_ALL;
    Linear form = form_of_symbol(id);
    return ask_domain(numbers, &form);
}

// Classes that contradict each other mean an infeasible path, and either will do.
static Residue both(Residue a, Residue b) {
    if (!residue_is_all(b))
        residue_meet(&a, b);
    return a;
}

static Residue linear_residue(const Numbers *numbers, const Linear *form, unsigned depth) {
    Residue sum = residue_point(form->constant);
    for (uint32_t i = 0; i < form->count && !residue_is_all(sum); i++)
        sum = residue_add(
            sum, term_residue(numbers, (Term){0, form->coefficients[i], form->dimensions[i]}, depth));
    return form->count > 1 ? both(sum, ask_domain(numbers, form)) : sum;
}

static Residue choice_residue(const Choice *choice, unsigned depth) {
    const Numbers *sides = choice->junction->sides;
    Residue left = term_residue(&sides[LEFT], choice->terms[LEFT], depth);
    if (residue_is_all(left))
        return left;
    return residue_join(left, term_residue(&sides[RIGHT], choice->terms[RIGHT], depth));
}

static bool is_remainder(Arithmetic operation) {
    return operation == ARITHMETIC_SREM || operation == ARITHMETIC_UREM;
}

// In the view that the operation reads. A remainder differs from the dividend by a multiple of the divisor.
static Residue remainder_residue(const Numbers *numbers, const Computation *c, unsigned depth) {
    bool is_signed = c->operation == ARITHMETIC_SREM;
    Residue dividend = value_residue(numbers, c->a, c->bits, is_signed, depth);
    if (residue_is_all(dividend))
        return dividend;
    Residue divisor = value_residue(numbers, c->b, c->bits, is_signed, depth);
    return residue_add(dividend, residue_multiply(divisor, RESIDUE_ALL));
}

static Residue computed_residue(const Numbers *numbers, const Computation *c, unsigned depth) {
    if (c->bits > LINEAR_BITS)
        return RESIDUE_ALL;
    if (c->operation == ARITHMETIC_MUL) {
        Residue product =
            residue_multiply(term_residue(numbers, c->a, depth), term_residue(numbers, c->b, depth));
        return c->bits ? wrapped(product, c->bits) : product;
    }
    if (is_remainder(c->operation))
        return wrapped(remainder_residue(numbers, c, depth), c->bits);
    return wrapped(bits_to_residue(bits_of_operation(numbers, c, depth)), c->bits);
}

static Residue defined_residue(const Numbers *numbers, const Symbol *symbol, unsigned depth) {
    const Computation *c = symbol->definition;
    switch ((SymbolKind)symbol->kind) {
    case SYMBOL_SUM:
        return linear_residue(numbers, symbol->definition, depth);
    case SYMBOL_CHOICE:
        return choice_residue(symbol->definition, depth);
    case SYMBOL_VIEW:
        return wrapped(term_residue(numbers, c->a, depth), c->bits);
    case SYMBOL_ARITHMETIC:
        return computed_residue(numbers, c, depth);
    case SYMBOL_PLAIN:
    case SYMBOL_ABSOLUTE:
    case SYMBOL_COMPARE:
    case SYMBOL_REAL_COMPARE:
    case SYMBOL_REAL_UNARY:
    case SYMBOL_REAL_OF_INTEGER:
    case SYMBOL_CHARACTER:
        break;
    }
    return RESIDUE_ALL;
}

Residue symbol_residue(const Numbers *numbers, SymbolId id, unsigned depth) {
    Range range = symbol_bounds(numbers, id)->range;
    if (range_is_point(range))
        return residue_point(range.low);
    const Symbol *symbol = symbol_at(numbers->symbols, id);
    return both(depth > 0 ? defined_residue(numbers, symbol, depth - 1) : RESIDUE_ALL,
                symbol_residue_in_domain(numbers, id));
}

static Interval members_within(Interval interval, bool is_signed, Range range, Residue residue) {
    interval = interval_clamp(interval, is_signed, range);
    if (!interval.is_empty)
        range = residue_snap(residue, interval_range(interval, is_signed));
    return range_is_empty(range) ? interval_empty(interval.bits) : interval_clamp(interval, is_signed, range);
}

// The signs are snapped apart, so that 0 can be left out between them.
static Interval tighten_remainder(const Numbers *numbers, const Computation *c, Interval result) {
    Residue residue = remainder_residue(numbers, c, DEFINITION_DEPTH);
    if (residue_is_all(residue))
        return result;
    bool is_signed = c->operation == ARITHMETIC_SREM;
    Range all = range_of_type(c->bits, is_signed);
    Interval natural = members_within(result, is_signed, (Range){0, all.high}, residue);
    return is_signed ? interval_join(natural, members_within(result, true, (Range){all.low, -1}, residue))
                     : natural;
}

Interval residues_tighten(const Numbers *numbers, Arithmetic operation, Term a, Term b, Interval result) {
    if (result.is_empty || result.bits > LINEAR_BITS || result.unsigned_low == result.unsigned_high)
        return result;
    Computation c = {.a = a, .b = b, .operation = (uint8_t)operation, .bits = result.bits};
    Interval tight = result;
    if (is_remainder(operation))
        tight = tighten_remainder(numbers, &c, result);
    else if (operation == ARITHMETIC_AND || operation == ARITHMETIC_OR)
        tight = bits_clamp(bits_of_operation(numbers, &c, DEFINITION_DEPTH), result);
    return tight.is_empty ? result : tight;
}

bool residues_differ(const Numbers *numbers, Term a, Term b, unsigned bits, bool are_exact) {
    Linear form;
    if (bits > LINEAR_BITS ||
        !terms_to_linear(numbers->symbols, (Term[]){a, term_negate(b)}, 2, false, &form))
        return false;
    Residue difference = linear_residue(numbers, &form, DEFINITION_DEPTH);
    return !residue_contains(are_exact ? difference : wrapped(difference, bits), 0) ||
           bits_differ(numbers, a, b, bits);
}

// False if no point is left. Bounds that are snapped keep their origins.
static bool tell_domain(Numbers *numbers, const Linear *form, Residue residue) {
    for (uint32_t i = 0; i < form->count; i++)
        symbol_at(numbers->symbols, form->dimensions[i])->is_related = true;
    NumbersBox box = numbers_box(numbers);
    if (form->count == 1) {
        box.low = symbol_bounds(numbers, form->dimensions[0])->low;
        box.high = symbol_bounds(numbers, form->dimensions[0])->high;
    }
    Shape shape = {numbers->relations, &box.box};
    if (!numbers_domain(numbers)->assume_residue(&numbers->symbols->space, &shape, form, residue))
        return false;
    numbers->relations = shape.relations;
    return true;
}

Term residues_share(Numbers *numbers, Term term) {
    if (!numbers_domain(numbers)->assume_residue || term_is_constant(term))
        return term;
    Residue residue = symbol_residue(numbers, term.symbol, DEFINITION_DEPTH);
    Linear form = form_of_symbol(term.symbol);
    if (residue.modulus > 1)
        tell_domain(numbers, &form, residue);
    return term;
}

static void assume_sum(Numbers *numbers, const Term *terms, size_t count, Residue residue) {
    Linear form, expanded;
    if (residue_is_all(residue) || !numbers->is_reachable ||
        !terms_to_linear(numbers->symbols, terms, count, false, &form))
        return;
    numbers->is_reachable = tell_domain(numbers, &form, residue);
    if (numbers->is_reachable && terms_to_linear(numbers->symbols, terms, count, true, &expanded) &&
        !linear_equal(&form, &expanded))
        numbers->is_reachable = tell_domain(numbers, &expanded, residue);
}

static void assume_term(Numbers *numbers, Term term, Residue residue) {
    assume_sum(numbers, &term, 1, residue);
    if (term_is_constant(term) || symbol_at(numbers->symbols, term.symbol)->kind != SYMBOL_VIEW)
        return;
    const Computation *view = symbol_at(numbers->symbols, term.symbol)->definition;
    residue = residue_add(residue, residue_point(-term.offset));
    if (residue_unscale(&residue, term.scale))
        assume_sum(numbers, &view->a, 1, wrapped(residue, view->bits));
}

static void assume_remainder(Numbers *numbers, const Computation *c, Interval result) {
    bool is_signed = c->operation == ARITHMETIC_SREM;
    Range divisor = interval_range(machine_interval(numbers, c->b, c->bits), is_signed);
    if (!range_is_point(divisor) || divisor.low <= 0)
        return;
    Range range = interval_range(result, is_signed);
    bool is_odd = result.unsigned_low > 0 && range_equal(range, (Range){-1, 1});
    Residue residue = residue_wrap(is_odd ? residue_of(2, 1) : residue_of_range(range), divisor.low);
    Term dividend = c->a;
    bool fits = machine_fit(numbers, &dividend, c->bits, is_signed);
    assume_term(numbers, dividend, fits ? residue : wrapped(residue, c->bits));
}

// Only the mask's lowest run of ones makes a class.
static void assume_masked(Numbers *numbers, Term value, Term mask, Interval result) {
    if (!term_is_constant(mask) || result.unsigned_low != result.unsigned_high)
        return;
    uint64_t kept = (uint64_t)mask.offset, pattern = (uint64_t)result.unsigned_low;
    assume_term(numbers, value,
                wrapped(bits_to_residue((Bits){kept & ~pattern, kept & pattern}), result.bits));
}

void residues_assume_result(Numbers *numbers, const Computation *c, Interval result) {
    if (!numbers_domain(numbers)->assume_residue || result.is_empty)
        return;
    if (is_remainder(c->operation)) {
        assume_remainder(numbers, c, result);
    } else if (c->operation == ARITHMETIC_AND) {
        assume_masked(numbers, c->a, c->b, result);
        assume_masked(numbers, c->b, c->a, result);
    }
}

void residues_assume_equal(Numbers *numbers, Term a, Term b, unsigned bits) {
    if (!numbers_domain(numbers)->assume_residue || bits > LINEAR_BITS || term_is_constant(a) ||
        term_is_constant(b))
        return;
    bool are_exact = machine_fit_both(numbers, COMPARE_EQ, &a, &b, bits);
    assume_sum(numbers, (Term[]){a, term_negate(b)}, 2,
               are_exact ? residue_point(0) : wrapped(residue_point(0), bits));
}
