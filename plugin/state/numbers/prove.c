#include "plugin/state/numbers/prove.h"

#include "plugin/state/numbers/machine.h"

enum { SUBSTITUTION_DEPTH = 2, LARGEST_DIVISOR = 1 << 20 };

// divisor * symbol <= bound, or >= for a lower one.
typedef struct {
    Term bound;
    int64_t divisor;
} Estimate;

static bool as_natural(const Numbers *numbers, Term *term, unsigned bits) {
    return machine_fit(numbers, term, bits, false);
}

static bool is_non_negative(const Numbers *numbers, Term *term, unsigned bits) {
    return machine_fit(numbers, term, bits, true) && term_bounds(numbers, *term).range.low >= 0;
}

static size_t estimate_quotient(const Numbers *numbers, const Computation *c, bool is_upper, Estimate *out) {
    bool is_shift = c->operation == ARITHMETIC_LSHR || c->operation == ARITHMETIC_ASHR;
    bool is_signed = c->operation == ARITHMETIC_SDIV || c->operation == ARITHMETIC_ASHR;
    Term a = c->a, b = c->b;
    if (!(is_signed ? is_non_negative : as_natural)(numbers, &a, c->bits) ||
        !is_non_negative(numbers, &b, c->bits))
        return 0;
    Range by = term_bounds(numbers, b).range;
    if (!is_upper && !range_is_point(by))
        return 0;
    Integer divisor = is_shift ? (Integer)1 << integer_min(by.low, 64) : integer_max(by.low, 1);
    if (divisor > LARGEST_DIVISOR)
        return 0;
    *out = (Estimate){is_upper ? a : term_plus(a, 1 - divisor), (int64_t)divisor};
    return 1;
}

// Writes up to two estimates of a result that is not negative.
static size_t estimate(const Numbers *numbers, const Computation *c, bool is_upper, Estimate *out) {
    Term a = c->a, b = c->b;
    size_t count = 0;
    switch ((Arithmetic)c->operation) {
    case ARITHMETIC_SDIV:
    case ARITHMETIC_UDIV:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_ASHR:
        return estimate_quotient(numbers, c, is_upper, out);
    case ARITHMETIC_SREM:
    case ARITHMETIC_UREM:
        if (is_upper &&
            (c->operation == ARITHMETIC_SREM ? is_non_negative : as_natural)(numbers, &b, c->bits))
            out[count++] = (Estimate){term_plus(b, -1), 1};
        if (is_upper &&
            (c->operation == ARITHMETIC_SREM ? is_non_negative : as_natural)(numbers, &a, c->bits))
            out[count++] = (Estimate){a, 1};
        return count;
    case ARITHMETIC_AND:
    case ARITHMETIC_UMIN:
        if (is_upper && as_natural(numbers, &a, c->bits))
            out[count++] = (Estimate){a, 1};
        if (is_upper && as_natural(numbers, &b, c->bits))
            out[count++] = (Estimate){b, 1};
        return count;
    case ARITHMETIC_ADD:
    case ARITHMETIC_SUB:
    case ARITHMETIC_MUL:
    case ARITHMETIC_SHL:
    case ARITHMETIC_OR:
    case ARITHMETIC_XOR:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
    case ARITHMETIC_UMAX:
        break;
    }
    return 0;
}

// A signed remainder that is kept in the unsigned view may be a negative one.
static bool reads_the_same(const Symbol *symbol, const Computation *c) {
    return c->operation != ARITHMETIC_SREM || symbol->bounds.range.high <= range_of_type(c->bits, true).high;
}

// Whether the form is below `limit`, which is 1 at first and grows as the form is scaled.
static bool is_below(const Numbers *numbers, const Linear *form, Integer limit, unsigned depth);

static bool is_below_with(const Numbers *numbers, const Linear *form, uint32_t index, Estimate estimate,
                          Integer limit, unsigned depth) {
    Linear rest = *form, scaled = {0}, bound;
    return linear_add_term(&rest, form->dimensions[index], -form->coefficients[index]) &&
           linear_add_scaled(&scaled, &rest, estimate.divisor) &&
           terms_to_linear(numbers->symbols, &estimate.bound, 1, true, &bound) &&
           linear_add_scaled(&scaled, &bound, form->coefficients[index]) &&
           (linear_bounds(numbers, &scaled).range.high < limit * estimate.divisor ||
            is_below(numbers, &scaled, limit * estimate.divisor, depth - 1));
}

static const Computation *product_at(const Numbers *numbers, const Linear *form, uint32_t index) {
    const Symbol *symbol = symbol_at(numbers->symbols, form->dimensions[index]);
    const Computation *c = symbol->definition;
    return symbol->kind == SYMBOL_ARITHMETIC && c->bits == 0 ? c : NULL;
}

// Bounds `shared * most` in place of the product at `index`, and of `other`, if that is not 0.
static bool is_below_with_factor(const Numbers *numbers, const Linear *form, uint32_t index, SymbolId other,
                                 Term shared, Integer most, Integer limit, unsigned depth) {
    Linear rest = *form, factor;
    if (!range_contains(range_of_type(40, true), most))
        return false;
    Integer scale = most * form->coefficients[index];
    return range_contains(range_of_type(62, true), scale) &&
           linear_add_term(&rest, form->dimensions[index], -form->coefficients[index]) &&
           (!other || linear_add_term(&rest, other, form->coefficients[index])) &&
           terms_to_linear(numbers->symbols, &shared, 1, true, &factor) &&
           (scale == 0 || linear_add_scaled(&rest, &factor, (int64_t)scale)) &&
           (linear_bounds(numbers, &rest).range.high < limit || is_below(numbers, &rest, limit, depth - 1));
}

// For a factor w >= 0: y * w - h * w <= max(y - h) * w, as in a matrix; and h * w >= min(h) * w.
static bool is_below_by_product(const Numbers *numbers, const Linear *form, uint32_t index, Term shared,
                                Term own, Integer limit, unsigned depth) {
    if (term_bounds(numbers, shared).range.low < 0)
        return false;
    for (uint32_t j = 0; form->coefficients[index] > 0 && j < form->count; j++) {
        const Computation *c = product_at(numbers, form, j);
        if (!c || form->coefficients[j] != -form->coefficients[index] ||
            (!term_equal(c->a, shared) && !term_equal(c->b, shared)))
            continue;
        Integer most = difference_bounds(numbers, own, term_equal(c->a, shared) ? c->b : c->a).range.high;
        if (is_below_with_factor(numbers, form, index, form->dimensions[j], shared, most, limit, depth))
            return true;
    }
    Range range = term_bounds(numbers, own).range;
    return is_below_with_factor(numbers, form, index, 0, shared,
                                form->coefficients[index] > 0 ? range.high : range.low, limit, depth);
}

static bool is_below(const Numbers *numbers, const Linear *form, Integer limit, unsigned depth) {
    for (uint32_t i = 0; depth > 0 && i < form->count; i++) {
        const Computation *product = product_at(numbers, form, i);
        if (product && (is_below_by_product(numbers, form, i, product->a, product->b, limit, depth) ||
                        is_below_by_product(numbers, form, i, product->b, product->a, limit, depth)))
            return true;
        const Symbol *symbol = symbol_at(numbers->symbols, form->dimensions[i]);
        const Computation *c = symbol->definition;
        if (symbol->kind != SYMBOL_ARITHMETIC || c->bits == 0 || c->bits > LINEAR_BITS ||
            symbol->bounds.range.low < 0 || !reads_the_same(symbol, c))
            continue;
        Estimate estimates[2];
        size_t count = estimate(numbers, c, form->coefficients[i] > 0, estimates);
        for (size_t j = 0; j < count; j++)
            if (is_below_with(numbers, form, i, estimates[j], limit, depth))
                return true;
    }
    return false;
}

Bounds prove_at_most(const Numbers *numbers, const Term *terms, size_t count) {
    Bounds bounds = sum_bounds(numbers, terms, count);
    Linear form;
    if (bounds.range.high <= 0 || bounds.range.low > 0 || !numbers_domain(numbers)->is_relational ||
        !terms_to_linear(numbers->symbols, terms, count, true, &form) || form.count == 0)
        return bounds;
    // The form takes only multiples of its content, apart from its constant.
    Integer content = linear_content(&form);
    Integer least_positive = form.constant - content * integer_floor_divide(form.constant - 1, content);
    if (is_below(numbers, &form, least_positive, SUBSTITUTION_DEPTH))
        bounds.range.high = 0;
    return bounds;
}
