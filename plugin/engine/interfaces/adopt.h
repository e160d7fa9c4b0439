// Choosing among the conjectures that a run asks for.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_ADOPT_H
#define AI_PLUGIN_ENGINE_INTERFACES_ADOPT_H

#include "plugin/engine/interfaces/model/model.h"

// Returns whether any was adopted.
bool adopt_demands(Model *model, Arena *scratch, const Testimonies *testimonies);

#endif
