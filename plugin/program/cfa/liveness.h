// Which variables may still be read.
#ifndef AI_PLUGIN_PROGRAM_CFA_LIVENESS_H
#define AI_PLUGIN_PROGRAM_CFA_LIVENESS_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// Sets every variable's `live_until`, in linear time.
void liveness_mark_ends(Arena *scratch, Function *function);

typedef VECTOR(VariableId) VariableList;

// For each location, exactly the named, defined variables that are live there, its phis included,
// ascending. The cost is the size of the result.
const VariableList *liveness_of_named_variables(Arena *arena, const Function *function);

#endif
