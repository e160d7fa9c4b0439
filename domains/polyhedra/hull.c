// The convex hull: the constraints that the generators of both sides satisfy. A polyhedron is the slice of a
// cone where entry 0 is 1.
#include "domains/polyhedra/cone.h"

static bool takes_part(Constraint constraint, bool is_affine) {
    return constraint.is_equality || (!is_affine && exact_bits(constraint.row[0]) <= MODERATE_BITS);
}

static bool list_generators(const Polyhedron *side, bool is_affine, ConstraintList *generators) {
    Arena *scratch = side->space->scratch;
    ConstraintList bounds = {0}, used = {0};
    Exact *positivity = polyhedron_zero_row(side);
    positivity[0] = EXACT(-1);
    VECTOR_PUSH(scratch, used, (Constraint){.row = positivity});
    for (size_t i = 0; i < side->constraints.count; i++)
        if (takes_part(side->constraints.items[i], is_affine))
            VECTOR_PUSH(scratch, used, side->constraints.items[i]);
    for (size_t i = 0; i < side->width; i++)
        polyhedron_list_bounds(side, i, &bounds);
    for (size_t i = 0; i < bounds.count; i++)
        if (takes_part(bounds.items[i], is_affine))
            VECTOR_PUSH(scratch, used, bounds.items[i]);
    return cone_generate(side->space, side->width + 1, used, HULL_RAYS, generators);
}

// With `is_affine`, the hull of the sides' equalities alone.
static bool list_facets(const Polyhedron *a, const Polyhedron *b, bool is_affine, ConstraintList *facets) {
    ConstraintList generators = {0};
    return list_generators(a, is_affine, &generators) && list_generators(b, is_affine, &generators) &&
           cone_generate(a->space, a->width + 1, generators, HULL_FACETS, facets);
}

// Steep and long inequalities are accidents of the bounds, and make each later hull costlier.
static bool is_worth_keeping(const Polyhedron *polyhedron, Constraint facet) {
    return facet.is_equality ||
           (polyhedron_terms(polyhedron, facet.row) <= LINEAR_CAPACITY &&
            polyhedron_coefficient_bits(polyhedron, facet.row) <= FACET_COEFFICIENT_BITS);
}

bool polyhedron_add_hull(Polyhedron *polyhedron, const Polyhedron *a, const Polyhedron *b) {
    ConstraintList facets = {0};
    bool is_complete = list_facets(a, b, false, &facets);
    if (!is_complete)
        list_facets(a, b, true, &facets);
    for (size_t i = 0; i < facets.count; i++) {
        if (is_worth_keeping(polyhedron, facets.items[i]))
            polyhedron_add(polyhedron, facets.items[i]);
        else
            is_complete = false;
    }
    return is_complete && polyhedron->constraints.count <= BLOCK_CONSTRAINTS;
}
