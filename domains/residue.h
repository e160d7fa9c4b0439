// Residue classes of mathematical integers. Results are exact, except that a class whose numbers outgrow the
// limits becomes one with a smaller modulus, so they are always supersets.
#ifndef AI_DOMAINS_RESIDUE_H
#define AI_DOMAINS_RESIDUE_H

#include "domains/range.h"

// The numbers modulus * k + remainder. Modulus 0 is one number; otherwise 0 <= remainder < modulus.
// The modulus is at most 2^62, and the one number within +-2^125.
typedef struct {
    Integer modulus, remainder;
} Residue;

#define RESIDUE_ALL ((Residue){1, 0})

// Of any remainder, and any modulus that is not negative.
Residue residue_of(Integer modulus, Integer remainder);

static inline Residue residue_point(Integer value) {
    return residue_of(0, value);
}
static inline Residue residue_of_range(Range range) {
    return range_is_point(range) ? residue_point(range.low) : RESIDUE_ALL;
}
static inline bool residue_is_all(Residue a) {
    return a.modulus == 1;
}
static inline bool residue_equal(Residue a, Residue b) {
    return a.modulus == b.modulus && a.remainder == b.remainder;
}

bool residue_contains(Residue a, Integer value);
bool residue_includes(Residue outer, Residue inner);
Residue residue_join(Residue a, Residue b);
// Shrinks `a` towards the common members; false if there is none.
bool residue_meet(Residue *a, Residue b);

Residue residue_add(Residue a, Residue b);
Residue residue_scale(Residue a, int64_t factor);
Residue residue_multiply(Residue a, Residue b);
// Makes `a` the class of all x with factor * x in it; false if there is none. The factor is not 0.
bool residue_unscale(Residue *a, int64_t factor);
// What is left of the class when any multiple of `period`, which is positive, may be added.
Residue residue_wrap(Residue a, Integer period);

// The hull of the class's members in the range; may be empty.
Range residue_snap(Residue a, Range range);
// The same for callers that have no use for an empty range: on an infeasible path any range is right.
Range residue_tighten(Residue a, Range range);

#endif
