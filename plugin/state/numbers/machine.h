// Machine integers as terms.
//
// A term stands for a value of up to 64 bits if the two are congruent modulo 2^bits. Sums, differences and
// multiples thus stay linear when they wrap, and only an operation that reads the value as signed or as
// unsigned has to show that it fits. For a wider value, the term is the signed reading itself.
#ifndef AI_PLUGIN_STATE_NUMBERS_MACHINE_H
#define AI_PLUGIN_STATE_NUMBERS_MACHINE_H

#include "plugin/state/numbers/view.h"

// Whether values of the type are kept in the signed view when nothing else decides.
static inline bool type_prefers_signed(Type type) {
    return type.bits > LINEAR_BITS || (type.is_signed && type.bits > 1);
}

Term machine_arbitrary(Numbers *numbers, Type type, Origin origin);

// Of exact terms.
Term machine_product(Numbers *numbers, Term a, Term b);
// The exact result of ADD, SUB or MUL on operands of up to 64 bits, read in that view.
Term machine_exact(Numbers *numbers, Arithmetic operation, Term a, Term b, unsigned bits, bool is_signed);
// With `no_signed_wrap`, results that overflow are left out unless all do.
Term machine_apply(Numbers *numbers, Arithmetic operation, Term a, Term b, Type type, bool no_signed_wrap);
Term machine_overflows(Numbers *numbers, Arithmetic operation, Term a, Term b, unsigned bits, bool is_signed);
Term machine_resize(Numbers *numbers, Term term, unsigned from_bits, Type to, bool sign_extend);
Term machine_absolute(Numbers *numbers, Term term, Type type);
// The outcome as 1 or 0. The origins of its bounds are the evidence for either outcome.
Term machine_compare(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits);

#endif
