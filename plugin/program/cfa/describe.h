// Values in the words of the source.
#ifndef AI_PLUGIN_PROGRAM_CFA_DESCRIBE_H
#define AI_PLUGIN_PROGRAM_CFA_DESCRIBE_H

#include "domains/support/arena.h"
#include "plugin/program/cfa/cfa.h"

// A short C expression for the variable, such as `head`, `high - low` or `q->count`; NULL if there is none.
const char *describe_variable(Arena *arena, const Program *program, const Function *function,
                              VariableId variable);
// The pointer or array that an address is computed from: `v` for `&v[i + 1]`. NULL if it has no name.
const char *describe_base(Arena *arena, const Program *program, const Function *function, VariableId pointer);

#endif
