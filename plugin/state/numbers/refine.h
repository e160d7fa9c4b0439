// The mutually recursive steps behind assume.h. `depth` counts the definitions that may still be followed.
#ifndef AI_PLUGIN_STATE_NUMBERS_REFINE_H
#define AI_PLUGIN_STATE_NUMBERS_REFINE_H

#include "plugin/state/numbers/numbers.h"

void refine_symbol(Numbers *numbers, SymbolId id, const Bounds *bounds, unsigned depth);
void refine_term(Numbers *numbers, Term term, const Bounds *bounds, unsigned depth);
// The term is congruent to a member of the interval.
void refine_to_interval(Numbers *numbers, Term term, Interval interval, Origin origin, unsigned depth);
void refine_comparison(Numbers *numbers, Comparison comparison, Term a, Term b, unsigned bits,
                       unsigned depth);
// Follows the definition of a symbol whose bounds were `before`.
void refine_operands(Numbers *numbers, SymbolId id, const Bounds *before, unsigned depth);

#endif
