// The first conjectures: those that types suggest, and the relations that the hints do.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_SURVEY_PROPOSALS_H
#define AI_PLUGIN_ENGINE_INTERFACES_SURVEY_PROPOSALS_H

#include "plugin/engine/interfaces/model/model.h"

void propose_all(Model *model);
// After the conjecture on what counts a member's elements is broken, tries the next likeliest.
void propose_next_counter(Model *model, Place *pointer);
// With the conjecture that it is null only if it is empty.
void adopt_extent(Model *model, const Conjecture *extent);

#endif
