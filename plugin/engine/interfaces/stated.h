// The conjectures that the source and the contracts files state. They are never dropped: code that does not
// keep one gets a check that is not proved.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_STATED_H
#define AI_PLUGIN_ENGINE_INTERFACES_STATED_H

#include "plugin/engine/interfaces/model/model.h"

// Returns NULL, or the file, line and cause if a clause does not fit the program.
const char *adopt_stated(Model *model);
bool has_stated(const Model *model);

#endif
