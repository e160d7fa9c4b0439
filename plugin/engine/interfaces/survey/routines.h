// Makes the model of some files: their members, and one routine for each function.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_ROUTINES_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_ROUTINES_H

#include "plugin/engine/interfaces/model/model.h"

void model_build(Model *model, const InferenceInput *inputs, size_t count);

#endif
