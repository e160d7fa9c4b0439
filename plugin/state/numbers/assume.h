// Adding facts to a path. A fact about a computed symbol also refines what it was computed from.
// A fact that cannot hold makes the path unreachable.
#ifndef AI_PLUGIN_STATE_NUMBERS_ASSUME_H
#define AI_PLUGIN_STATE_NUMBERS_ASSUME_H

#include "plugin/state/numbers/numbers.h"

// The outcome of a test in the program, on machine integers. The bounds that it gives count as evidence.
void assume_comparison(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits);
// Likewise: `a` is not in the range, in the signed view.
void assume_outside(Numbers *numbers, Term a, Range excluded, unsigned bits);

// These take exact terms. Any bound that they tighten gets `origin`.
void assume_at_most(Numbers *numbers, Term a, Term b, Origin origin);
// Assumes a <= b where the program has no such test, so the bounds that follow are no evidence.
void assume_quietly(Numbers *numbers, Term a, Term b);
void assume_within(Numbers *numbers, Term term, const Bounds *bounds);
// The value passed a check. Its bounds keep their origins.
void assume_checked(Numbers *numbers, Term term, Range range);
void assume_not_zero(Numbers *numbers, Term term);

// Assumes `form <= 0` in the relational domain, without refining the operands of its symbols.
void assume_in_domain(Numbers *numbers, const Linear *form, Origin low, Origin high);
// Passes the symbol's bounds on to the symbols that it is related to.
void assume_consequences(Numbers *numbers, SymbolId id);

#endif
