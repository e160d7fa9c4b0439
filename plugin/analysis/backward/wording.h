// A condition on inputs in the names of the source.
#ifndef AI_PLUGIN_ANALYSIS_BACKWARD_WORDING_H
#define AI_PLUGIN_ANALYSIS_BACKWARD_WORDING_H

#include "plugin/analysis/backward/backward.h"

// "'n' >= 11 and 'n' <= 'k', or if 'k' == 0"; NULL if there are no alternatives.
const char *wording_of_condition(Arena *arena, const Program *program, const Function *function,
                                 Alternatives condition);

#endif
