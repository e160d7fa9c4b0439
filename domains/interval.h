// Sets of machine integers of 1 to 128 bits, bounded both as signed and as unsigned numbers.
// Operations wrap as LLVM's do. Operands have one width, and an empty operand gives an empty result.
#ifndef AI_DOMAINS_INTERVAL_H
#define AI_DOMAINS_INTERVAL_H

#include "domains/range.h"

// The bit patterns that lie in both views. Each of the four bounds is a member, unless it is empty.
typedef struct {
    Integer signed_low, signed_high;
    Natural unsigned_low, unsigned_high;
    uint8_t bits;
    bool is_empty;
} Interval;

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_SUB,
    ARITHMETIC_MUL,
    ARITHMETIC_SDIV,
    ARITHMETIC_UDIV,
    ARITHMETIC_SREM,
    ARITHMETIC_UREM,
    ARITHMETIC_SHL,
    ARITHMETIC_LSHR,
    ARITHMETIC_ASHR,
    ARITHMETIC_AND,
    ARITHMETIC_OR,
    ARITHMETIC_XOR,
    ARITHMETIC_SMIN,
    ARITHMETIC_SMAX,
    ARITHMETIC_UMIN,
    ARITHMETIC_UMAX,
} Arithmetic;

// Greater-than is written by swapping the operands.
typedef enum { COMPARE_EQ, COMPARE_NE, COMPARE_SLT, COMPARE_SLE, COMPARE_ULT, COMPARE_ULE } Comparison;

typedef enum { TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNKNOWN } Truth;

Interval interval_full(unsigned bits);
Interval interval_empty(unsigned bits);
// The one pattern, taken modulo 2^bits.
Interval interval_constant(unsigned bits, Integer pattern);
// The members of `range`, each taken modulo 2^bits. Exact for a range that fits either view.
Interval interval_wrap(unsigned bits, Range range);
// The hull in one view. The unsigned view needs fewer than 128 bits.
Range interval_range(Interval a, bool is_signed);
bool interval_contains(Interval a, Integer pattern);
bool interval_includes(Interval outer, Interval inner);
Interval interval_join(Interval a, Interval b);
Interval interval_meet(Interval a, Interval b);
// The members whose value in one view lies in `range`. Unlike `interval_wrap`, which must give every pattern
// for an infinite range, this is exact at 128 bits too.
Interval interval_clamp(Interval a, bool is_signed, Range range);

// A superset of the results of the operand pairs for which the operation is defined. Undefined are a zero
// divisor, the least number divided by -1 (remainder too), and a shift by the width or more.
Interval interval_apply(Arithmetic operation, Interval a, Interval b);
// Whether the exact result of ADD, SUB, MUL, SHL or SDIV lies outside the signed or unsigned view.
Truth interval_overflows(Arithmetic operation, bool is_signed, Interval a, Interval b);
// Truncates, or extends by sign or by zeros.
Interval interval_resize(Interval a, unsigned bits, bool sign_extend);
// The least number stays itself.
Interval interval_absolute(Interval a);

Truth interval_compare(Comparison comparison, Interval a, Interval b);
// Shrinks both towards the pairs for which the comparison holds. Returns false if there is none.
bool interval_assume(Comparison comparison, Interval *a, Interval *b);

#endif
