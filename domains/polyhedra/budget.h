// The limits that keep every operation polynomial. Past one, constraints are dropped, which is sound.
#ifndef AI_DOMAINS_POLYHEDRA_BUDGET_H
#define AI_DOMAINS_POLYHEDRA_BUDGET_H

enum {
    BLOCK_WIDTH = 16,
    BLOCK_CONSTRAINTS = 40,
    COEFFICIENT_BITS = 40,
    CONSTANT_BITS = 100,
    // Larger bounds mostly come from types. In a hull, n of them make 2^n vertices and no useful facet.
    MODERATE_BITS = 24,
    HULL_WIDTH = 24,
    HULL_RAYS = 64, // for each side, with the vertices
    HULL_FACETS = 64,
    FACET_COEFFICIENT_BITS = 12,
    WORKING_CONSTRAINTS = 80, // before the redundant ones are removed
    SIMPLEX_STEPS = 200,      // for each question
    ENTRIES_PER_WORK = 32,    // arithmetic on this many entries of rows is one unit of work
};

#endif
