// Simple questions about the structure of an automaton.
#ifndef AI_PLUGIN_PROGRAM_CFA_SHAPE_H
#define AI_PLUGIN_PROGRAM_CFA_SHAPE_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// NULL unless the variable is the address of a function.
const Function *function_named_by(const Program *program, const Variable *variable);
bool function_has_loops(const Function *function);
// Whether an edge enters a loop past its head.
bool function_is_irreducible(Arena *scratch, const Function *function);

#endif
