// A second try at an upper bound, for checks: it replaces quotients, remainders, masks and products by
// what their definitions bound them with, as in `i % n < n` and `y * width + x < height * width`.
#ifndef AI_PLUGIN_STATE_NUMBERS_PROVE_H
#define AI_PLUGIN_STATE_NUMBERS_PROVE_H

#include "plugin/state/numbers/numbers.h"

// Like sum_bounds, but with an upper bound of at most 0 in more cases.
Bounds prove_at_most(const Numbers *numbers, const Term *terms, size_t count);

#endif
