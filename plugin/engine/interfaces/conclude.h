// From the last testimony of each routine to the amendments of verdicts.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_CONCLUDE_H
#define AI_PLUGIN_ENGINE_INTERFACES_CONCLUDE_H

#include "plugin/engine/interfaces/amendments.h"
#include "plugin/engine/interfaces/model/model.h"

Inference conclude(const Model *model);

#endif
