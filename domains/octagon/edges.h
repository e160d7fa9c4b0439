// The representation of zones and octagons: a sorted array of constraints on two dimensions each, and a
// matrix for the dimensions that have many.
//
// A shape is closed when the box is tight, and the best bound on each sum of two literals is the lesser of
// its edge and of what the box gives. Closure only buys precision: no operation needs it to be sound.
#ifndef AI_DOMAINS_OCTAGON_EDGES_H
#define AI_DOMAINS_OCTAGON_EDGES_H

#include "domains/domain.h"

// A dimension or its negation.
typedef uint32_t Literal;

static inline Literal literal_of(Dimension dimension, bool is_negated) {
    return (2 * dimension) + is_negated;
}
static inline Dimension literal_dimension(Literal literal) {
    return literal / 2;
}
static inline int literal_sign(Literal literal) {
    return literal & 1 ? -1 : 1;
}
static inline Literal literal_negate(Literal literal) {
    return literal ^ 1;
}
static inline Literal literal_of_term(const Linear *form, uint32_t index) {
    return literal_of(form->dimensions[index], form->coefficients[index] < 0);
}

// An upper bound: UNBOUNDED, or a number that is not below LEAST_UPPER, so that its negation is finite.
typedef Integer Upper;

#define UNBOUNDED INTEGER_MAX
#define LEAST_UPPER (INTEGER_MIN + 2)

static inline Upper upper_add(Upper a, Upper b) {
    Upper sum;
    if (a == UNBOUNDED || b == UNBOUNDED)
        return UNBOUNDED;
    if (__builtin_add_overflow(a, b, &sum))
        return a < 0 ? LEAST_UPPER : UNBOUNDED;
    return integer_max(sum, LEAST_UPPER);
}
static inline Upper upper_in_range(Range range, bool is_negated) {
    if (is_negated && range.low == INTEGER_MIN)
        return UNBOUNDED;
    return integer_max(is_negated ? -range.low : range.high, LEAST_UPPER);
}
static inline Upper box_upper(const Box *box, Literal literal) {
    return upper_in_range(box->range(box, literal_dimension(literal)), literal_sign(literal) < 0);
}

// Adds literal <= upper, which is finite. False if no value is left.
static inline bool box_lower(Box *box, Literal literal, Upper upper) {
    Range range = literal_sign(literal) > 0 ? (Range){INTEGER_MIN, upper} : (Range){-upper, INTEGER_MAX};
    return box->narrow(box, literal_dimension(literal), range);
}

// first + second <= weight, where the first dimension is below the second.
typedef struct {
    Literal first, second;
    int64_t weight;
} OctagonEdge;

static inline Literal edge_other_end(OctagonEdge edge, Literal literal) {
    return edge.first == literal ? edge.second : edge.first;
}
static inline OctagonEdge edge_between(Literal a, Literal b, int64_t weight) {
    return a < b ? (OctagonEdge){a, b, weight} : (OctagonEdge){b, a, weight};
}
static inline uint64_t edge_key(OctagonEdge edge) {
    return (uint64_t)edge.first << 32 | edge.second;
}

enum {
    // The most edges in the list of one value. Beyond it, those with the largest weights are dropped.
    EDGE_LIMIT = 600,
    // The most edges that one operation proposes.
    PROPOSAL_LIMIT = 4 * EDGE_LIMIT,
    // An edge that only approximates a general form is not worth keeping from this weight on: such weights
    // come from the limits of types, and would relate every result to all of its operands.
    WEAK_WEIGHT = 1 << 30,
};

typedef struct Dense Dense;

struct Relations {
    uint64_t signature;  // the union of `dimension_signature` over all edges
    const Dense *dense;  // or NULL
    size_t count;        // at least 1, without a dense block
    OctagonEdge edges[]; // keys ascend strictly
};

static inline uint64_t dimension_signature(Dimension dimension) {
    return UINT64_C(1) << ((dimension * UINT32_C(0x9E3779B1)) >> 26);
}
static inline bool relations_may_mention(const Relations *relations, Dimension dimension) {
    return relations && (relations->signature & dimension_signature(dimension));
}
static inline size_t relations_count(const Relations *relations) {
    return relations ? relations->count : 0;
}

static inline const Dense *relations_dense(const Relations *relations) {
    return relations ? relations->dense : NULL;
}

// Which edges a domain has.
typedef enum { FAMILY_DIFFERENCES, FAMILY_DIFFERENCES_AND_SUMS } Family;

static inline bool family_has(Family family, Literal a, Literal b) {
    return family == FAMILY_DIFFERENCES_AND_SUMS || literal_sign(a) != literal_sign(b);
}

// Lives in the scratch arena.
typedef VECTOR(OctagonEdge) ArcList;

// Adds a + b <= weight for different dimensions, unless the weight is too large or the list is full.
void edges_propose(Workspace *space, ArcList *list, Literal a, Literal b, Upper weight);
// An empty list into which `capacity` edges can be stored directly.
ArcList edges_reserve(Workspace *space, size_t capacity);
// The edges of both, in order and with the least weight for each key. `sorted` is in order already.
ArcList edges_merge(Workspace *space, const OctagonEdge *sorted, size_t count, ArcList proposals);

#endif
