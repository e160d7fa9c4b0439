// Exact linear programming over a polyhedron and its ranges. Each question starts where the last one ended.
#ifndef AI_DOMAINS_POLYHEDRA_SIMPLEX_H
#define AI_DOMAINS_POLYHEDRA_SIMPLEX_H

#include "domains/polyhedra/polyhedron.h"

typedef struct Simplex Simplex;

typedef struct {
    Exact floor;
    bool is_known; // false if there is none, no point, or no steps left
    bool is_integer;
} Maximum;

// In the scratch arena, with all constraints imposed.
Simplex *simplex_create(const Polyhedron *polyhedron);
// Lifts the constraint of that index, or imposes one with the same coefficients.
void simplex_lift(Simplex *simplex, size_t index);
void simplex_impose(Simplex *simplex, size_t index, Constraint constraint);
// True only if there is no rational point.
bool simplex_is_empty(Simplex *simplex);
// Of `sign * row`, over the rational points.
Maximum simplex_maximum(Simplex *simplex, const Exact *row, int sign);
// Whether `sign * row <= 0` is known to hold at all integer points.
bool simplex_implies(Simplex *simplex, const Exact *row, int sign);
// A superset of the row's values at the integer points; may be empty.
Range simplex_range(Simplex *simplex, const Exact *row);

#endif
