// What a fact about a symbol says about the symbols that it was computed from.
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"
#include "plugin/state/numbers/merge.h"
#include "plugin/state/numbers/refine.h"
#include "plugin/state/numbers/residues.h"

#include <math.h>

static void refine_parts(Numbers *numbers, const Linear *sum, const Bounds *before, const Bounds *after) {
    Range moderate = range_of_type(96, true);
    if (after->range.high < before->range.high && range_contains(moderate, after->range.high)) {
        Linear form = *sum;
        form.constant = -after->range.high;
        assume_in_domain(numbers, &form, NO_ORIGIN, NO_ORIGIN);
    }
    if (after->range.low > before->range.low && range_contains(moderate, after->range.low)) {
        Linear form = linear_negate(sum);
        form.constant = after->range.low;
        assume_in_domain(numbers, &form, NO_ORIGIN, NO_ORIGIN);
    }
    for (uint32_t i = 0; i < sum->count; i++)
        symbol_at(numbers->symbols, sum->dimensions[i])->related_at = numbers->symbols->site;
}

static void refine_compared(Numbers *numbers, const Computation *c, bool holds, unsigned depth) {
    static const Comparison opposite[] = {
        [COMPARE_EQ] = COMPARE_NE,   [COMPARE_NE] = COMPARE_EQ,   [COMPARE_SLT] = COMPARE_SLE,
        [COMPARE_SLE] = COMPARE_SLT, [COMPARE_ULT] = COMPARE_ULE, [COMPARE_ULE] = COMPARE_ULT};
    if (holds)
        refine_comparison(numbers, c->operation, c->a, c->b, c->bits, depth);
    else
        refine_comparison(numbers, opposite[c->operation], c->b, c->a, c->bits, depth);
    if (c->operation == (holds ? COMPARE_EQ : COMPARE_NE))
        residues_assume_equal(numbers, c->a, c->b, c->bits);
}

static void refine_dividend(Numbers *numbers, const Computation *c, Interval result, Origin origin,
                            unsigned depth) {
    bool is_shift = c->operation == ARITHMETIC_LSHR || c->operation == ARITHMETIC_ASHR;
    bool is_signed = c->operation == ARITHMETIC_SDIV || c->operation == ARITHMETIC_ASHR;
    Integer b = interval_range(machine_interval(numbers, c->b, c->bits), true).low;
    if (b <= 0 || (is_shift && b >= integer_min(c->bits, 63)))
        return;
    int64_t divisor = is_shift ? (int64_t)1 << b : (int64_t)b;
    Range dividend = range_scale(interval_range(result, is_signed), divisor);
    dividend.low -= c->operation == ARITHMETIC_SDIV && dividend.low <= 0 ? divisor - 1 : 0;
    dividend.high += c->operation != ARITHMETIC_SDIV || dividend.high >= 0 ? divisor - 1 : 0;
    dividend = range_meet(dividend, range_of_type(c->bits, is_signed));
    if (!range_is_empty(dividend))
        refine_to_interval(numbers, c->a, interval_wrap(c->bits, dividend), origin, depth);
}

// Each operand of an AND is at least the result, and each operand of an OR at most, as unsigned numbers.
static void refine_bitwise(Numbers *numbers, const Computation *c, Interval result, unsigned depth) {
    Range range = interval_range(result, false), all = range_of_type(c->bits, false);
    Range allowed = c->operation == ARITHMETIC_AND ? (Range){range.low, all.high} : (Range){0, range.high};
    if (!range_equal(allowed, all)) {
        refine_to_interval(numbers, c->a, interval_wrap(c->bits, allowed), NO_ORIGIN, depth);
        refine_to_interval(numbers, c->b, interval_wrap(c->bits, allowed), NO_ORIGIN, depth);
    }
    Integer others = ~c->b.offset & all.high;
    if (c->operation == ARITHMETIC_AND && range.high == 0 && term_is_constant(c->b))
        refine_to_interval(numbers, c->a, interval_wrap(c->bits, (Range){0, others}), NO_ORIGIN, depth);
}

static void refine_arithmetic(Numbers *numbers, const Computation *c, const Bounds *after, unsigned depth) {
    if (c->operation == ARITHMETIC_MUL && !bounds_may_be_zero(after)) {
        Bounds not_zero = {.range = RANGE_ALL, .excludes_zero = true};
        refine_term(numbers, c->a, &not_zero, depth);
        refine_term(numbers, c->b, &not_zero, depth);
    }
    if (c->bits == 0 || c->bits > LINEAR_BITS)
        return;
    Interval result = bounds_to_interval(after, c->bits);
    residues_assume_result(numbers, c, result);
    switch ((Arithmetic)c->operation) {
    case ARITHMETIC_AND:
    case ARITHMETIC_OR:
        refine_bitwise(numbers, c, result, depth);
        break;
    case ARITHMETIC_SDIV:
    case ARITHMETIC_UDIV:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_ASHR:
        if (term_is_constant(c->b))
            refine_dividend(numbers, c, result, origin_either(after->low, after->high), depth);
        break;
    case ARITHMETIC_ADD:
    case ARITHMETIC_SUB:
    case ARITHMETIC_MUL:
    case ARITHMETIC_SREM:
    case ARITHMETIC_UREM:
    case ARITHMETIC_SHL:
    case ARITHMETIC_XOR:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
    case ARITHMETIC_UMIN:
    case ARITHMETIC_UMAX:
        break;
    }
}

static void refine_absolute(Numbers *numbers, const Computation *c, const Bounds *after, unsigned depth) {
    if (after->range.low < 0 || after->range.high == INTEGER_MAX)
        return;
    Bounds operand = bounds_of((Range){-after->range.high, after->range.high}, after->high);
    operand.excludes_zero = after->range.low > 0;
    refine_term(numbers, c->a, &operand, depth);
}

static void refine_real(Numbers *numbers, Term term, Real real, Origin origin, unsigned depth) {
    Real before = symbol_bounds(numbers, term.symbol)->real;
    Bounds bounds = {.real = real,
                     .low = real.low > before.low ? origin : NO_ORIGIN,
                     .high = real.high < before.high ? origin : NO_ORIGIN,
                     .is_real = true};
    refine_symbol(numbers, term.symbol, &bounds, depth);
}

static Origin origin_from(const Numbers *numbers, const Bounds *other) {
    return origin_is_evidence(bounds_origin(other)) ? origin_here(numbers->symbols, EVIDENCE_TEST)
                                                    : NO_ORIGIN;
}

static void refine_real_compared(Numbers *numbers, const Computation *c, bool holds, unsigned depth) {
    unsigned outcomes = holds ? c->operation : REAL_ANY_ORDER & ~(unsigned)c->operation;
    const Bounds *left = symbol_bounds(numbers, c->a.symbol), *right = symbol_bounds(numbers, c->b.symbol);
    Real a = left->real, b = right->real;
    if (c->a.symbol == c->b.symbol)
        outcomes &= REAL_EQUAL | REAL_UNORDERED;
    if (!real_assume(outcomes, c->bits, &a, &b)) {
        numbers->is_reachable = false;
        return;
    }
    refine_real(numbers, c->a, a, origin_from(numbers, right), depth);
    refine_real(numbers, c->b, b, origin_from(numbers, left), depth);
}

static void refine_real_operand(Numbers *numbers, const Computation *c, const Bounds *after, unsigned depth) {
    Real result = after->real, operand = {-INFINITY, INFINITY, result.may_be_nan};
    if (c->operation == REAL_NEGATE) {
        operand = (Real){-result.high, -result.low, result.may_be_nan};
    } else if (c->operation == REAL_ABSOLUTE) {
        operand = (Real){-result.high, result.high, result.may_be_nan};
    }
    refine_real(numbers, c->a, operand, origin_either(after->low, after->high), depth);
}

static void refine_position(Numbers *numbers, const Computation *c, const Bounds *character, unsigned depth) {
    if (!bounds_may_be_zero(character))
        refine_comparison(numbers, COMPARE_NE, c->a, c->b, LINEAR_BITS, depth);
    else if (range_is_point(character->range) && c->operation)
        refine_comparison(numbers, COMPARE_SLE, c->b, c->a, LINEAR_BITS, depth);
}

void refine_operands(Numbers *numbers, SymbolId id, const Bounds *before, unsigned depth) {
    const Symbol *symbol = symbol_at(numbers->symbols, id);
    const Computation *c = symbol->definition;
    const Bounds *after = symbol_bounds(numbers, id);
    switch ((SymbolKind)symbol->kind) {
    case SYMBOL_PLAIN:
        break;
    case SYMBOL_SUM:
        refine_parts(numbers, symbol->definition, before, after);
        break;
    case SYMBOL_CHOICE:
        refine_choice(numbers, symbol->definition, before, depth);
        break;
    case SYMBOL_CHARACTER:
        refine_position(numbers, c, after, depth);
        break;
    case SYMBOL_VIEW:
        refine_to_interval(numbers, c->a, bounds_to_interval(after, c->bits), bounds_origin(after), depth);
        break;
    case SYMBOL_ARITHMETIC:
        refine_arithmetic(numbers, c, after, depth);
        break;
    case SYMBOL_ABSOLUTE:
        refine_absolute(numbers, c, after, depth);
        break;
    case SYMBOL_COMPARE:
        refine_compared(numbers, c, after->range.low == 1, depth);
        break;
    case SYMBOL_REAL_COMPARE:
        refine_real_compared(numbers, c, after->range.low == 1, depth);
        break;
    case SYMBOL_REAL_UNARY:
        refine_real_operand(numbers, c, after, depth);
        break;
    case SYMBOL_REAL_OF_INTEGER:
        refine_term(
            numbers, c->a,
            &(Bounds){.range = real_preimage(c->bits, after->real), .low = after->low, .high = after->high},
            depth);
        break;
    }
}
