// The life of conjectures. Whatever changes one schedules the runs that the change concerns.
#ifndef AI_PLUGIN_ENGINE_INTERFACES_MODEL_CONJECTURES_H
#define AI_PLUGIN_ENGINE_INTERFACES_MODEL_CONJECTURES_H

#include "plugin/engine/interfaces/model/model.h"

void schedule(Routine *routine);
void schedule_all(Routines routines);
// Appends it unless it is the last.
void routines_add(Model *model, Routines *routines, Routine *routine);

Place *place_create(Model *model, const Place *prototype);
// The place one hop past a parameter or a path, or NULL if there are too many.
Place *place_after_hop(Model *model, Place *parent, const MemberPath *hop);
// The entry for `other`, which is added if there is none.
Pairing *pairing_of(Model *model, Place *place, Place *other);
const MemberWriter *writer_of(const Place *member, const Routine *routine);

// Gives it an id and nothing else.
Conjecture *conjecture_create(Model *model, const Conjecture *prototype);
// Makes it its place's own, in place of the one of its kind. NULL if it would relate too many members.
Conjecture *conjecture_adopt(Model *model, const Conjecture *prototype);
// `breaker` is NULL if nothing in the code is to blame. A stated one stays alive.
void conjecture_break(Conjecture *conjecture, const Breaker *breaker);
// What the place's type suggests: that it is not null, and points to one element.
Conjecture default_presence(Place *place);
bool default_extent(Place *place, Conjecture *extent);
void adopt_defaults(Model *model, Place *place);
// Breaks all that is conjectured of the place, for good.
void place_bar(Place *place, const Breaker *breaker);

#endif
