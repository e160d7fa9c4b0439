#include "plugin/state/numbers/floats.h"

#include "plugin/state/numbers/machine.h"

Term float_fresh(Numbers *numbers, Real real, Origin origin) {
    Bounds bounds = bounds_of_real(real_is_empty(real) ? real_full() : real, origin);
    return term_fresh(numbers, &bounds);
}

Term float_binary(Numbers *numbers, RealBinary operation, unsigned bits, Term a, Term b) {
    const Bounds *left = symbol_bounds(numbers, a.symbol), *right = symbol_bounds(numbers, b.symbol);
    if (operation == REAL_MUL && a.symbol == b.symbol)
        return float_unary(numbers, REAL_SQUARE, bits, a);
    return float_fresh(numbers, real_binary(operation, bits, left->real, right->real),
                       origin_both(bounds_origin(left), bounds_origin(right)));
}

Term float_unary(Numbers *numbers, RealUnary operation, unsigned bits, Term a) {
    const Bounds *operand = symbol_bounds(numbers, a.symbol);
    Bounds result = bounds_of_real(real_unary(operation, bits, operand->real), bounds_origin(operand));
    Computation computation = {.a = a, .operation = (uint8_t)operation, .bits = (uint8_t)bits};
    return term_computed(numbers, SYMBOL_REAL_UNARY, &computation, &result);
}

Term float_resize(Numbers *numbers, Term a, unsigned from_bits, unsigned to_bits) {
    if (to_bits >= from_bits)
        return a;
    const Bounds *operand = symbol_bounds(numbers, a.symbol);
    return float_fresh(numbers, real_unary(REAL_RESIZE, to_bits, operand->real), bounds_origin(operand));
}

Term float_compare(Numbers *numbers, unsigned outcomes, unsigned bits, Term a, Term b) {
    const Bounds *left = symbol_bounds(numbers, a.symbol), *right = symbol_bounds(numbers, b.symbol);
    unsigned possible = real_compare(left->real, right->real);
    if (a.symbol == b.symbol)
        possible &= REAL_EQUAL | REAL_UNORDERED;
    Range truth = possible ? (Range){!(possible & ~outcomes), (possible & outcomes) != 0} : (Range){0, 1};
    Bounds result = bounds_of(truth, origin_both(bounds_origin(left), bounds_origin(right)));
    Computation computation = {a, b, (uint8_t)outcomes, (uint8_t)bits, false};
    return term_computed(numbers, SYMBOL_REAL_COMPARE, &computation, &result);
}

Term float_of_integer(Numbers *numbers, unsigned bits, Term integer) {
    Bounds operand = term_bounds(numbers, integer);
    Bounds result = {.real = real_from_range(bits, operand.range),
                     .low = operand.low,
                     .high = operand.high,
                     .is_real = true};
    Computation computation = {.a = integer, .bits = (uint8_t)bits};
    return term_computed(numbers, SYMBOL_REAL_OF_INTEGER, &computation, &result);
}

Term float_to_integer(Numbers *numbers, Term a, Type type, bool is_signed) {
    const Bounds *operand = symbol_bounds(numbers, a.symbol);
    if (type.bits > LINEAR_BITS && !is_signed)
        return machine_arbitrary(numbers, type, NO_ORIGIN);
    Bounds result = {.range = range_meet(real_truncate(operand->real), range_of_type(type.bits, is_signed)),
                     .low = operand->low,
                     .high = operand->high};
    return bounds_are_empty(&result) ? machine_arbitrary(numbers, type, NO_ORIGIN)
                                     : term_fresh(numbers, &result);
}
