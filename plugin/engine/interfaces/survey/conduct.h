// Which members each function reads and writes, itself and through its callees.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_CONDUCT_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_CONDUCT_H

#include "plugin/engine/interfaces/model/model.h"

// Also lists the writers and readers of each member.
void survey_conduct(Arena *scratch, Model *model);
// Adds what each routine's callees do to its own conduct.
void conduct_close(Model *model);
// The contract that stands in for a call of the routine from that file, or NULL.
const struct Contract *contract_for(const InferenceFile *file, const Routine *routine);

#endif
