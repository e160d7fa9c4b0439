// Which of the files a run takes: `include`, `exclude` and `shard`.
#ifndef AI_PLUGIN_HOSTS_COMMAND_SELECTION_H
#define AI_PLUGIN_HOSTS_COMMAND_SELECTION_H

#include "plugin/hosts/command/unit.h"

// Numbers the units and makes context of those of no concern. `root` is resolved. Returns NULL, or what is
// wrong.
const char *select_units(Arena *arena, Units *units, const Options *options, const char *root);

// Makes context of all but the units of that file, if it has any.
void prefer_file(Arena *arena, Units *units, const char *file);

// The first drops the context that no inference would read, and the second all of it.
void drop_idle_context(Units *units);
void drop_context(Units *units);

#endif
