// Where widening stops. A loop collects these from the tests and array bounds that its head's symbols
// meet while it runs, so they hold the actual limits of this call, and none from unrelated code.
#ifndef AI_PLUGIN_STATE_NUMBERS_THRESHOLDS_H
#define AI_PLUGIN_STATE_NUMBERS_THRESHOLDS_H

#include "plugin/state/numbers/numbers.h"

// A guess at an invariant: `form <= 0`.
typedef struct {
    Linear form;
    Origin origin;
} Threshold;

typedef struct Thresholds {
    VECTOR(Threshold) guesses;
    size_t limit;
    VECTOR(SymbolId) symbols; // of the head
    // The function's constants, ascending, for values in memory that have no symbol.
    const Integer *constants;
    size_t constant_count;
} Thresholds;

// Offers `form <= 0` to the loops whose head symbols occur in it.
void thresholds_offer(Numbers *numbers, const Linear *form, Origin origin);
// Offers the bound that a counter reaches if the loop goes on only while a <= b.
void thresholds_offer_at_most(Numbers *numbers, Term a, Term b, Origin origin);

// Offers the bounds that either outcome of a test on exact terms may keep, before one is assumed. A domain
// that takes decisions is offered the test itself.
void thresholds_offer_test(Numbers *numbers, Comparison comparison, Term a, Term b);

// Includes both. An unstable end moves to the nearest threshold of the symbol, or, for symbol 0, to the
// nearest constant; failing that, to `limits`.
Bounds thresholds_widen(const Thresholds *thresholds, SymbolId symbol, const Bounds *before,
                        const Bounds *after, Range limits);

#endif
