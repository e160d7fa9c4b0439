// The edges of a value, in its list and its dense block together.
#ifndef AI_DOMAINS_OCTAGON_RELATIONS_H
#define AI_DOMAINS_OCTAGON_RELATIONS_H

#include "domains/octagon/dense.h"

// The stored bound on a + b. Takes logarithmic time, and constant time for most unrelated dimensions.
Upper relations_weight(const Relations *relations, Literal a, Literal b);
bool relations_equal(const Relations *relations, const Dense *dense, ArcList sorted);
// Returns `previous` if it has the same edges. None of the list belongs into the block, which may be NULL.
const Relations *relations_from(Workspace *space, const Dense *dense, ArcList sorted,
                                const Relations *previous);
// The edges that the literal is in.
ArcList relations_edges_of(Workspace *space, const Relations *relations, Literal literal);

#endif
