// A condition on inputs in the names of the source.
#ifndef AI_PLUGIN_FINDINGS_WORDING_CONDITIONS_H
#define AI_PLUGIN_FINDINGS_WORDING_CONDITIONS_H

#include "plugin/refine/backward/backward.h"

// "'n' >= 11 and 'n' <= 'k', or if 'k' == 0"; NULL if there are no alternatives.
const char *wording_of_condition(Arena *arena, const Program *program, const Function *function,
                                 Alternatives condition);

#endif
