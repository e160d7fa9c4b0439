#include "plugin/state/numbers/bits.h"

#include "domains/natural.h"
#include "plugin/state/numbers/fit.h"
#include "plugin/state/numbers/symbol_residue.h"

#define BITS_UNKNOWN ((Bits){0, 0})

static uint64_t low_mask(unsigned width) {
    return width < 64 ? (UINT64_C(1) << width) - 1 : UINT64_MAX;
}

static Bits known_within(uint64_t pattern, uint64_t known) {
    return (Bits){~pattern & known, pattern & known};
}

static Bits constant_bits(Integer value) {
    return known_within((uint64_t)value, UINT64_MAX);
}

// Bits that contradict each other mean an infeasible path, and either will do.
static Bits both(Bits a, Bits b) {
    return (Bits){a.zeros | (b.zeros & ~a.ones), a.ones | (b.ones & ~a.zeros)};
}

static Bits truncated(Bits a, unsigned width) {
    return (Bits){a.zeros & low_mask(width), a.ones & low_mask(width)};
}

static Bits extended(Bits a, unsigned width, bool is_signed) {
    a = truncated(a, width);
    if (!is_signed || (a.zeros >> (width - 1)))
        a.zeros |= ~low_mask(width);
    else if (a.ones >> (width - 1))
        a.ones |= ~low_mask(width);
    return a;
}

static Bits shifted_left(Bits a, unsigned amount) {
    return (Bits){a.zeros << amount | low_mask(amount), a.ones << amount};
}

static Bits shifted_right(Bits a, unsigned amount, unsigned width, bool is_signed) {
    a = truncated(a, width);
    return extended((Bits){a.zeros >> amount, a.ones >> amount}, width - amount, is_signed);
}

// A carry is known where the least and the greatest sum agree on it.
static Bits sum(Bits a, Bits b) {
    uint64_t least = a.ones + b.ones, greatest = ~a.zeros + ~b.zeros;
    return known_within(least, (a.zeros | a.ones) & (b.zeros | b.ones) & ~(least ^ greatest));
}

static Bits multiple(Bits a, int64_t factor) {
    if (factor == 1)
        return a;
    if (factor < 0)
        a = sum((Bits){a.ones, a.zeros}, constant_bits(1));
    uint64_t magnitude = (uint64_t)natural_magnitude(factor);
    unsigned amount = (unsigned)__builtin_ctzll(magnitude);
    if (magnitude >> amount != 1) {
        uint64_t known = a.zeros | a.ones;
        a = known_within(a.ones * (magnitude >> amount), known & ~(known + 1));
    }
    return shifted_left(a, amount);
}

// Those that its ends begin with.
static Bits range_bits(Range range) {
    return known_within((uint64_t)range.low,
                        ~(uint64_t)natural_smear((Natural)range.low ^ (Natural)range.high));
}

static Bits residue_bits(Residue residue) {
    uint64_t modulus = (uint64_t)residue.modulus;
    return known_within((uint64_t)residue.remainder, ~modulus & (modulus - 1));
}

Residue bits_to_residue(Bits bits) {
    uint64_t unknown = ~(bits.zeros | bits.ones);
    return residue_of((Integer)1 << (unknown ? __builtin_ctzll(unknown) : 64), bits.ones);
}

static Bits symbol_bits(const Numbers *numbers, SymbolId id, unsigned depth);

static Bits term_bits(const Numbers *numbers, Term term, unsigned depth) {
    if (term_is_constant(term))
        return constant_bits(term.offset);
    Bits scaled = multiple(symbol_bits(numbers, term.symbol, depth), term.scale);
    return term.offset ? sum(scaled, constant_bits(term.offset)) : scaled;
}

static Bits shift_bits(const Numbers *numbers, const Computation *c, unsigned depth) {
    uint64_t amount = (uint64_t)c->b.offset & low_mask(c->bits);
    if (!term_is_constant(c->b) || amount >= c->bits)
        return BITS_UNKNOWN;
    Bits a = term_bits(numbers, c->a, depth);
    return c->operation == ARITHMETIC_SHL
               ? shifted_left(a, (unsigned)amount)
               : shifted_right(a, (unsigned)amount, c->bits, c->operation == ARITHMETIC_ASHR);
}

static Bits logic_bits(const Numbers *numbers, const Computation *c, unsigned depth) {
    Bits a = term_bits(numbers, c->a, depth), b = term_bits(numbers, c->b, depth);
    if (c->operation == ARITHMETIC_AND)
        return (Bits){a.zeros | b.zeros, a.ones & b.ones};
    if (c->operation == ARITHMETIC_OR)
        return (Bits){a.zeros & b.zeros, a.ones | b.ones};
    return known_within(a.ones ^ b.ones, (a.zeros | a.ones) & (b.zeros | b.ones));
}

static bool works_on_bits(const Computation *c) {
    return c->operation >= ARITHMETIC_SHL && c->operation <= ARITHMETIC_XOR && c->bits <= LINEAR_BITS;
}

Bits bits_of_operation(const Numbers *numbers, const Computation *c, unsigned depth) {
    if (!works_on_bits(c))
        return BITS_UNKNOWN;
    return truncated((c->operation < ARITHMETIC_AND ? shift_bits : logic_bits)(numbers, c, depth), c->bits);
}

static const Computation *bitwise_definition(const Symbols *symbols, SymbolId id) {
    const Symbol *symbol = id ? symbol_at(symbols, id) : NULL;
    bool is_bitwise = symbol && (symbol->kind == SYMBOL_VIEW ||
                                 (symbol->kind == SYMBOL_ARITHMETIC && works_on_bits(symbol->definition)));
    return is_bitwise ? symbol->definition : NULL;
}

static Bits symbol_bits(const Numbers *numbers, SymbolId id, unsigned depth) {
    Bits bits = range_bits(symbol_bounds(numbers, id)->range);
    const Computation *c = bitwise_definition(numbers->symbols, id);
    if (!c || depth == 0)
        return both(bits, residue_bits(symbol_residue(numbers, id, depth)));
    Bits defined = symbol_at(numbers->symbols, id)->kind == SYMBOL_VIEW
                       ? term_bits(numbers, c->a, depth - 1)
                       : bits_of_operation(numbers, c, depth - 1);
    return both(both(bits, extended(defined, c->bits, c->is_signed)),
                residue_bits(symbol_residue_in_domain(numbers, id)));
}

Interval bits_clamp(Bits bits, Interval interval) {
    uint64_t all = low_mask(interval.bits), sign = all - (all >> 1);
    uint64_t least = bits.ones & all, greatest = ~bits.zeros & all;
    if (least <= interval.unsigned_low && interval.unsigned_high <= greatest && !((least ^ greatest) & sign))
        return interval;
    if ((least ^ greatest) & sign)
        interval = interval_clamp(interval, true, (Range){(Integer)least - sign, greatest - sign});
    return interval_clamp(interval, false, (Range){least, greatest});
}

// Ranges and classes have told all there is of other terms.
bool bits_differ(const Numbers *numbers, Term a, Term b, unsigned width) {
    if (!bitwise_definition(numbers->symbols, a.symbol) && !bitwise_definition(numbers->symbols, b.symbol))
        return false;
    Bits left = term_bits(numbers, a, DEFINITION_DEPTH), right = term_bits(numbers, b, DEFINITION_DEPTH);
    return ((left.zeros & right.ones) | (left.ones & right.zeros)) & low_mask(width);
}

bool bits_align(const Numbers *numbers, Term value, Integer mask, Term *result) {
    uint64_t cleared = ~(uint64_t)mask;
    Bits bits = term_bits(numbers, value, DEFINITION_DEPTH);
    *result = term_plus(value, -(Integer)(bits.ones & cleared));
    return !(cleared & ~(bits.zeros | bits.ones));
}

bool bits_are_packed_data(const Symbols *symbols, Term term) {
    const Symbol *symbol = term.symbol ? symbol_at(symbols, term.symbol) : NULL;
    if (symbol && (symbol->kind == SYMBOL_VIEW || symbol->kind == SYMBOL_ARITHMETIC)) {
        const Computation *c = symbol->definition;
        return symbol->kind == SYMBOL_VIEW
                   ? bits_are_packed_data(symbols, c->a)
                   : c->operation == ARITHMETIC_LSHR || c->operation == ARITHMETIC_ASHR;
    }
    return symbol && symbol->is_loaded && term.scale == 1 && term.offset == 0;
}
