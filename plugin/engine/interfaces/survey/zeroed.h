// Finds the records that zeroed memory is taken for. Their invariants must admit all zeros.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_ZEROED_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_ZEROED_H

#include "plugin/engine/interfaces/model/model.h"

// Follows the closure of conduct.
void survey_zeroed(Arena *scratch, Model *model);

#endif
