// Whether a term is itself the signed or unsigned reading of a machine integer. Nothing here changes a path.
#ifndef AI_PLUGIN_STATE_NUMBERS_FIT_H
#define AI_PLUGIN_STATE_NUMBERS_FIT_H

#include "plugin/state/numbers/numbers.h"

enum { LINEAR_BITS = 64 };

static inline bool comparison_is_unsigned(Comparison c) {
    return c == COMPARE_ULT || c == COMPARE_ULE;
}
static inline bool comparison_is_strict(Comparison c) {
    return c == COMPARE_SLT || c == COMPARE_ULT;
}
static inline bool comparison_is_equality(Comparison c) {
    return c == COMPARE_EQ || c == COMPARE_NE;
}
// Whether sums of its members stay far from overflowing an Integer.
static inline bool range_is_moderate(Range range) {
    return range_includes(range_of_type(96, true), range);
}

// The member of the view that is congruent to the value.
static inline Integer machine_wrap(Integer value, unsigned bits, bool is_signed) {
    Natural raised = (Natural)value << (128 - bits);
    return is_signed ? (Integer)raised >> (128 - bits) : (Integer)(raised >> (128 - bits));
}

// Shifts the term by a multiple of 2^bits so that it is the value in that view; false if none does.
bool machine_fit(const Numbers *numbers, Term *term, unsigned bits, bool is_signed);
// Puts both operands in the view that the comparison reads; false if one does not fit it.
bool machine_fit_both(const Numbers *numbers, Comparison comparison, Term *a, Term *b, unsigned bits);
Interval machine_interval(const Numbers *numbers, Term term, unsigned bits);

#endif
