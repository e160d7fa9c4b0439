// Floating-point numbers as symbols. They have bounds, and no relations.
#ifndef AI_PLUGIN_STATE_NUMBERS_FLOATS_H
#define AI_PLUGIN_STATE_NUMBERS_FLOATS_H

#include "plugin/state/numbers/numbers.h"

Term float_fresh(Numbers *numbers, Real real, Origin origin);
Term float_binary(Numbers *numbers, RealBinary operation, unsigned bits, Term a, Term b);
Term float_unary(Numbers *numbers, RealUnary operation, unsigned bits, Term a);
// A wider format holds the same number, so it is the same symbol.
Term float_resize(Numbers *numbers, Term a, unsigned from_bits, unsigned to_bits);
// 1 or 0.
Term float_compare(Numbers *numbers, unsigned outcomes, unsigned bits, Term a, Term b);
// The term is the integer itself, not just congruent to it.
Term float_of_integer(Numbers *numbers, unsigned bits, Term integer);
// Numbers that do not fit the view are left out, unless none fits.
Term float_to_integer(Numbers *numbers, Term a, Type type, bool is_signed);

#endif
