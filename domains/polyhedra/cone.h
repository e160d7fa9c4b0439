// The double description method.
#ifndef AI_DOMAINS_POLYHEDRA_CONE_H
#define AI_DOMAINS_POLYHEDRA_CONE_H

#include "domains/polyhedra/polyhedron.h"

// Appends the generators of the cone of the vectors, each `length` long, that satisfy `constraints`: a line
// as an equality, and a ray as an inequality. By duality, it also turns generators into constraints.
// False, with nothing appended, if there are more than 128 inequalities or at some point over `most_rays`.
bool cone_generate(Workspace *space, size_t length, ConstraintList constraints, size_t most_rays,
                   ConstraintList *generators);

#endif
