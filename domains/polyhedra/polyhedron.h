// The working form of a few blocks: dense constraints, and a range for each column, in the scratch arena.
// Column i is entry i + 1 of a row.
#ifndef AI_DOMAINS_POLYHEDRA_POLYHEDRON_H
#define AI_DOMAINS_POLYHEDRA_POLYHEDRON_H

#include "domains/polyhedra/partition.h"

typedef VECTOR(Constraint) ConstraintList;

typedef struct {
    Workspace *space;
    size_t width;
    const Dimension *dimensions;
    Range *ranges;
    ConstraintList constraints;
} Polyhedron;

static inline void charge_entries(Workspace *space, size_t entries) {
    space->work += (entries + (ENTRIES_PER_WORK / 2)) / ENTRIES_PER_WORK;
}
static inline bool is_moderate(Integer bound) {
    return range_contains(range_of_type(MODERATE_BITS + 1, true), bound);
}

// The box over these dimensions.
Polyhedron polyhedron_of_box(Workspace *space, const Box *box, const Dimension *dimensions, size_t width);
Polyhedron polyhedron_of_block(Workspace *space, const Box *box, const Factor *block);
// The cluster is closed under the shape's relations.
Polyhedron polyhedron_of_cluster(Workspace *space, Shape shape, const Cluster *cluster);

// New rows with the polyhedron's columns.
Exact *polyhedron_zero_row(const Polyhedron *polyhedron);
Exact *polyhedron_row(const Polyhedron *polyhedron, const Dimension *dimensions, size_t count,
                      const Exact *row);
Exact *polyhedron_row_of_form(const Polyhedron *polyhedron, const Linear *form);
Exact *polyhedron_negated_row(const Polyhedron *polyhedron, const Exact *row);

size_t polyhedron_terms(const Polyhedron *polyhedron, const Exact *row);
size_t polyhedron_coefficient_bits(const Polyhedron *polyhedron, const Exact *row);
// The row with coprime coefficients that has the same integer points; NULL if an equality has none.
const Exact *polyhedron_tighten(const Polyhedron *polyhedron, Constraint constraint);
// Tightens the constraint and merges it with a parallel one. Bounds are left out: they belong to the box.
void polyhedron_add(Polyhedron *polyhedron, Constraint constraint);
// Appends the column's bounds as constraints, if they are moderate or the range is a point.
void polyhedron_list_bounds(const Polyhedron *polyhedron, size_t column, ConstraintList *list);

// Puts the simplest constraints first, and removes those that the others and the ranges imply.
void polyhedron_prune(Polyhedron *polyhedron);
// Projects away the columns that are marked, and clears the marks.
void polyhedron_eliminate(Polyhedron *polyhedron, bool *is_dropped);
// Adds constraints that hold in both sides, which have its columns. True if no facet of the hull is missing.
bool polyhedron_add_hull(Polyhedron *polyhedron, const Polyhedron *a, const Polyhedron *b);
// Appends its independent blocks. Where one would exceed the budget, the earlier constraints are preferred.
void polyhedron_store(const Polyhedron *polyhedron, BlockList *blocks);

#endif
