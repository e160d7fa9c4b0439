// The bits of terms that are known, worked out on demand from the definitions of symbols.
#ifndef AI_PLUGIN_STATE_NUMBERS_BITS_H
#define AI_PLUGIN_STATE_NUMBERS_BITS_H

#include "domains/interval.h"
#include "plugin/state/numbers/numbers.h"

// Of a number modulo 2^64.
typedef struct {
    uint64_t zeros, ones;
} Bits;

// Of a result of up to 64 bits; those above its width are unknown. Follows `depth` more definitions.
Bits bits_of_operation(const Numbers *numbers, const Computation *c, unsigned depth);
Residue bits_to_residue(Bits bits);
// Shrinks the interval towards its members with these bits.
Interval bits_clamp(Bits bits, Interval interval);

// Whether some bit is known to differ between the values.
bool bits_differ(const Numbers *numbers, Term a, Term b, unsigned width);
// Rounding down by a negative mask stays linear if the bits that it clears are known.
bool bits_align(const Numbers *numbers, Term value, Integer mask, Term *result);
// Whether a mask on the term is likely to extract a field, rather than to limit a number.
bool bits_are_packed_data(const Symbols *symbols, Term term);

#endif
