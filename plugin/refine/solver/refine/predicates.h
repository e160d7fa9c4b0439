// Learning predicates from the weakest preconditions along an abstract path that is not feasible.
#ifndef AI_PLUGIN_REFINE_SOLVER_REFINE_PREDICATES_H
#define AI_PLUGIN_REFINE_SOLVER_REFINE_PREDICATES_H

#include "plugin/refine/solver/refine/abstraction.h"

// Each call takes the preconditions one iteration further back. Only the cuts on the path, by index, get
// predicates. Returns false if none is new.
bool predicates_learn(Abstraction *abstraction, const Encoding *encoding, const bool *is_on_path,
                      Formula failure);

#endif
