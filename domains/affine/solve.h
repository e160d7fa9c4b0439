// What equations say about one of their columns, given the ranges of the others.
#ifndef AI_DOMAINS_AFFINE_SOLVE_H
#define AI_DOMAINS_AFFINE_SOLVE_H

#include "domains/affine/system.h"

// The range is snapped to the class, and empty if there is no solution.
typedef struct {
    Range range;
    Residue residue;
} Solutions;

// For the entry at `index`. `subject` is the range of COLUMN_SUBJECT.
Solutions equation_solve(const Equation *equation, uint32_t index, const Box *box, Range subject);

enum { MOST_READINGS = 12 };

// Equations that each give COLUMN_SUBJECT, their last column, as the same form in other dimensions.
typedef struct {
    const Equation *items[MOST_READINGS];
    size_t count;
} Readings;

// These last until the system, which is that of the shape, is closed.
Readings affine_readings(const System *system, Shape shape, const Linear *form);
// Of the form whose readings these are.
Solutions affine_solutions(Shape shape, const Linear *form, const Readings *readings);
// Both steps in one.
Solutions affine_solve(Workspace *space, Shape shape, const Linear *form);

#endif
