// Sets of floating-point numbers: an interval with infinities, and whether NaN is a member.
// Results are rounded outwards, so they hold in every rounding mode, with fused multiply-add, with excess
// precision, and when denormals are flushed. The two zeros are one number.
#ifndef AI_DOMAINS_REAL_H
#define AI_DOMAINS_REAL_H

#include "domains/interval.h"

// low > high: no number, so at most NaN. For formats wider than double the bounds are rounded outwards.
typedef struct {
    double low, high;
    bool may_be_nan;
} Real;

// REAL_REM is C's fmod. REAL_MIN and REAL_MAX are fmin and fmax: they give NaN only for two NaNs.
typedef enum {
    REAL_ADD,
    REAL_SUB,
    REAL_MUL,
    REAL_DIV,
    REAL_REM,
    REAL_MIN,
    REAL_MAX,
    REAL_COPYSIGN
} RealBinary;
// REAL_ROUND stands for rounding to an integer in any direction; REAL_RESIZE converts between formats.
typedef enum {
    REAL_NEGATE,
    REAL_ABSOLUTE,
    REAL_SQUARE,
    REAL_SQRT,
    REAL_FLOOR,
    REAL_CEIL,
    REAL_TRUNC,
    REAL_ROUND,
    REAL_RESIZE,
} RealUnary;

// A comparison is the set of outcomes for which it holds, with the bits of LLVM's fcmp predicates.
enum { REAL_EQUAL = 1, REAL_GREATER = 2, REAL_LESS = 4, REAL_UNORDERED = 8, REAL_ANY_ORDER = 15 };

Real real_full(void);
// A denormal comes with zero, to which it may be flushed.
Real real_point(double value);
bool real_is_empty(Real a);
bool real_includes(Real outer, Real inner);
Real real_join(Real a, Real b);
Real real_meet(Real a, Real b);
// An unstable bound jumps to the next of a few fixed magnitudes, the last of which is infinity.
Real real_widen(Real before, Real after);

// `bits` names the result's format: 32, 64, 80 or 128.
Real real_binary(RealBinary operation, unsigned bits, Real a, Real b);
Real real_unary(RealUnary operation, unsigned bits, Real a);
Real real_from_range(unsigned bits, Range integers);
// A superset of the integers whose conversion to the format lies in `a`.
Range real_preimage(unsigned bits, Real a);
// The numbers truncated towards zero; empty if there is none. NaN is ignored.
Range real_truncate(Real a);

// The outcomes that comparing members may have.
unsigned real_compare(Real a, Real b);
// Shrinks both, of format `bits`, towards the pairs with one of the outcomes. False if there is none.
bool real_assume(unsigned outcomes, unsigned bits, Real *a, Real *b);

#endif
