// The call graph over all files. A function pointer in a member, a hook, leads to the functions that are
// stored there.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_CALLEES_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_CALLEES_H

#include "plugin/engine/interfaces/model/model.h"

// Fills in each file's `callees`, the routines' callers and callees, and the model's order and hooks.
void survey_callees(Arena *scratch, Model *model);

#endif
