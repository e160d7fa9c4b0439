// What is known of one number: its bounds, and the evidence that each of them can be reached.
// Evidence only chooses between `warning` and `unproved`. No proof depends on it.
#ifndef AI_PLUGIN_STATE_NUMBERS_BOUNDS_H
#define AI_PLUGIN_STATE_NUMBERS_BOUNDS_H

#include "plugin/program/cfa/cfa.h"

// From EVIDENCE_CONSTANT on it counts as evidence, and a later kind explains more than an earlier one.
typedef enum {
    EVIDENCE_NONE,
    EVIDENCE_WIDENED,
    EVIDENCE_BIT_FIELD, // the width of a field of packed data, which says no more than a type does
    EVIDENCE_CONSTANT,
    EVIDENCE_OPERATION,
    EVIDENCE_TEST,
    EVIDENCE_LIBRARY,
    EVIDENCE_INPUT,
} Evidence;

typedef struct {
    uint32_t evidence : 3;
    SiteId site : 29;
} Origin;

#define NO_ORIGIN ((Origin){EVIDENCE_NONE, 0})

typedef struct {
    union {
        Range range;
        Real real;
    };
    Origin low, high;
    bool is_real;
    bool excludes_zero; // set only where the range alone does not say so
} Bounds;

static inline bool origin_is_evidence(Origin origin) {
    return origin.evidence >= EVIDENCE_CONSTANT;
}
static inline Origin origin_either(Origin a, Origin b) {
    return b.evidence > a.evidence ? b : a;
}
// The origin of a bound that is reached only if both of these are.
static inline Origin origin_both(Origin a, Origin b) {
    if (origin_is_evidence(a) == origin_is_evidence(b))
        return origin_either(a, b);
    return origin_is_evidence(a) ? b : a;
}

// The origin of a bound that a test gives indirectly. A large bound comes from a type, so it is no evidence.
static inline Origin origin_if_deliberate(Origin origin, Integer bound) {
    bool is_small = range_contains(range_of_type(24, true), bound);
    return is_small || origin.evidence != EVIDENCE_TEST ? origin : NO_ORIGIN;
}

static inline Bounds bounds_of(Range range, Origin origin) {
    return (Bounds){.range = range, .low = origin, .high = origin};
}
static inline Bounds bounds_of_real(Real real, Origin origin) {
    return (Bounds){.real = real, .low = origin, .high = origin, .is_real = true};
}
static inline bool bounds_may_be_zero(const Bounds *b) {
    return !b->excludes_zero && range_contains(b->range, 0);
}
// The evidence for an arbitrary member, where the two ends cannot be told apart.
Origin bounds_origin(const Bounds *b);
// The evidence that a value is 0, where it may be.
Origin bounds_origin_of_zero(const Bounds *b);

bool bounds_are_empty(const Bounds *b);
// Ignores origins.
bool bounds_include(const Bounds *outer, const Bounds *inner);
Bounds bounds_join(const Bounds *a, const Bounds *b);
Bounds bounds_meet(const Bounds *a, const Bounds *b);
Bounds bounds_add(const Bounds *a, const Bounds *b);
// factor * b + offset, for a factor other than 0.
Bounds bounds_affine(const Bounds *b, int64_t factor, Integer offset);

// The same members as machine integers, and back. `is_signed` must hold from 65 bits on.
Interval bounds_to_interval(const Bounds *b, unsigned bits);
Bounds bounds_of_interval(Interval interval, bool is_signed, Origin low, Origin high);
// The members modulo 2^bits, in one view.
Bounds bounds_in_view(const Bounds *b, unsigned bits, bool is_signed);

#endif
