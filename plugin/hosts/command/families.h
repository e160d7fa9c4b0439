// Which files belong together. A family shares no call, variable or struct with any other file, so its
// interfaces can be inferred apart.
#ifndef AI_PLUGIN_HOSTS_COMMAND_FAMILIES_H
#define AI_PLUGIN_HOSTS_COMMAND_FAMILIES_H

#include "plugin/hosts/command/unit.h"

struct Program;

typedef VECTOR(JointUnits) Families;

// The names through which it may be tied to other files, for `Results.ties`.
const char *list_ties(Arena *arena, const struct Program *program);

// The families and their units are in the order of the units.
Families find_families(Arena *arena, const JointUnits *units);

#endif
