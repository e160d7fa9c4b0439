// A midpoint lies between its ends. No domain can derive that, and every bisection depends on it.
#ifndef AI_PLUGIN_STATE_NUMBERS_MIDPOINT_H
#define AI_PLUGIN_STATE_NUMBERS_MIDPOINT_H

#include "plugin/state/numbers/numbers.h"

// If the exact sum is `low + (high - low) / n`, gives it as a symbol that is related to both ends.
bool midpoint_of_sum(Numbers *numbers, Term a, Term b, Term *sum);
// If the quotient is `(low + high) / 2`, relates it to both ends.
void midpoint_of_quotient(Numbers *numbers, Term quotient);

#endif
