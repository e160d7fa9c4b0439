// Systems of equations in reduced echelon form: pivots ascend, and no equation mentions another's pivot.
#ifndef AI_DOMAINS_AFFINE_SYSTEM_H
#define AI_DOMAINS_AFFINE_SYSTEM_H

#include "domains/affine/equation.h"

enum { RECENT_CAPACITY = 4 };

struct Relations {
    const Equation *const *equations;
    size_t count;
    // The latest inequalities `form <= 0`, or NULL, in case the opposite follows. Only `assume` keeps them.
    const Linear *recent[RECENT_CAPACITY];
};

// A system that is being worked on, in the scratch arena.
typedef struct {
    Workspace *space;
    ArenaMark mark;
    VECTOR(const Equation *) equations;
} System;

size_t affine_count(const Relations *relations);
bool affine_has_equation(const Relations *relations, const Equation *equation);

System system_open(Workspace *space, const Relations *relations);
// Releases all that was put in the scratch arena since the system was opened.
void system_close(const System *system);
// Closes it too. Leaves out equations that are too large or too many, and those that belong in the box.
// Returns `original` itself if it has these equations and nothing else.
const Relations *system_store(const System *system, const Relations *original);

// The equation without the system's pivots.
const Equation *system_reduce(const System *system, const Equation *equation);
// False, and without effect, if it contradicts the system.
bool system_add(System *system, const Equation *equation);
// Adds the dimension's value, if the box has only one.
void system_add_point(System *system, const Box *box, Dimension dimension);
// Likewise for each dimension that the relations mention.
void system_add_points(System *system, const Box *box, const Relations *relations);
// Keeps what follows about the other columns.
void system_eliminate(System *system, Dimension column);

#endif
