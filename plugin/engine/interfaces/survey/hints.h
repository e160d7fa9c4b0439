// What the code shows of how places are meant: which are tested, which index and which count a buffer.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_HINTS_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_HINTS_H

#include "plugin/engine/interfaces/model/model.h"

void survey_hints(Arena *scratch, Model *model);
// Whether a call of the routine from its own file is analysed in place.
bool routine_is_inlined(const Routine *routine);

#endif
