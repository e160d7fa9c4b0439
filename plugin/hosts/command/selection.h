// Which of the files a run takes: `include`, `exclude` and `shard`.
#ifndef AI_PLUGIN_HOSTS_COMMAND_SELECTION_H
#define AI_PLUGIN_HOSTS_COMMAND_SELECTION_H

#include "plugin/hosts/command/unit.h"

// Numbers the units and removes those of no concern. `root` is resolved. Returns NULL, or what is wrong.
const char *select_units(Arena *arena, Units *units, const Options *options, const char *root);

// Keeps only the units of that file, if there are any.
void prefer_file(Arena *arena, Units *units, const char *file);

#endif
