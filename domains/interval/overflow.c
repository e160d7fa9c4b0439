// Overflow tests. Within a pair of halves, results leave the view on one side only and grow with each
// operand's magnitude, so the corners decide and the answer is exact.
#include "domains/interval/halves.h"

static bool product_exceeds(Natural a, Natural b, Natural limit) {
    Natural product;
    return natural_multiply_overflows(a, b, &product) || product > limit;
}

static bool shift_exceeds(Natural a, Natural amount, Natural limit) {
    return amount >= 128 ? a != 0 : a > limit >> amount;
}

static bool overflows_unsigned(Arithmetic operation, unsigned bits, Natural a, Natural b) {
    switch (operation) {
    case ARITHMETIC_ADD:
        return a > width_mask(bits) - b;
    case ARITHMETIC_SUB:
        return a < b;
    case ARITHMETIC_MUL:
        return product_exceeds(a, b, width_mask(bits));
    case ARITHMETIC_SHL:
        return shift_exceeds(a, b, width_mask(bits));
    case ARITHMETIC_SDIV:
    case ARITHMETIC_UDIV:
    case ARITHMETIC_SREM:
    case ARITHMETIC_UREM:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_ASHR:
    case ARITHMETIC_AND:
    case ARITHMETIC_OR:
    case ARITHMETIC_XOR:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
    case ARITHMETIC_UMIN:
    case ARITHMETIC_UMAX:
        return false;
    }
}

static bool overflows_signed(Arithmetic operation, unsigned bits, Natural a, Natural b) {
    Natural sign = sign_bit(bits);
    Integer x = signed_value(bits, a);
    Integer y = signed_value(bits, b);
    switch (operation) {
    case ARITHMETIC_ADD:
        return (~(a ^ b) & (a ^ (a + b)) & sign) != 0;
    case ARITHMETIC_SUB:
        return ((a ^ b) & (a ^ (a - b)) & sign) != 0;
    case ARITHMETIC_MUL:
        return product_exceeds(natural_magnitude(x), natural_magnitude(y), sign - ((x < 0) == (y < 0)));
    case ARITHMETIC_SHL:
        return shift_exceeds(natural_magnitude(x), b, sign - (x >= 0));
    case ARITHMETIC_SDIV:
    case ARITHMETIC_SREM:
        return a == sign && y == -1;
    case ARITHMETIC_UDIV:
    case ARITHMETIC_UREM:
    case ARITHMETIC_LSHR:
    case ARITHMETIC_ASHR:
    case ARITHMETIC_AND:
    case ARITHMETIC_OR:
    case ARITHMETIC_XOR:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_SMAX:
    case ARITHMETIC_UMIN:
    case ARITHMETIC_UMAX:
        return false;
    }
}

// Stores the bounds of the halves, and returns how many differ.
static unsigned list_corners(const Interval *a, Natural corners[static 4]) {
    Halves halves = interval_halves(a);
    unsigned count = 0;
    for (unsigned i = 0; i < halves.count; i++) {
        corners[count++] = halves.spans[i].low;
        if (!span_is_point(halves.spans[i]))
            corners[count++] = halves.spans[i].high;
    }
    return count;
}

Truth interval_overflows(Arithmetic operation, bool is_signed, Interval a, Interval b) {
    Natural left[4];
    Natural right[4];
    unsigned left_count = list_corners(&a, left);
    unsigned right_count = list_corners(&b, right);
    bool some_overflow = false;
    bool some_fit = false;
    for (unsigned i = 0; i < left_count; i++) {
        for (unsigned j = 0; j < right_count; j++) {
            bool overflows = is_signed ? overflows_signed(operation, a.bits, left[i], right[j])
                                       : overflows_unsigned(operation, a.bits, left[i], right[j]);
            some_overflow |= overflows;
            some_fit |= !overflows;
            if (some_overflow && some_fit)
                return TRUTH_UNKNOWN;
        }
    }
    return some_overflow ? TRUTH_TRUE : TRUTH_FALSE;
}
