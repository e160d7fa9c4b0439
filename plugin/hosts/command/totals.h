// The closing line of a run.
#ifndef AI_PLUGIN_HOSTS_COMMAND_TOTALS_H
#define AI_PLUGIN_HOSTS_COMMAND_TOTALS_H

#include "plugin/hosts/command/unit.h"

// Such as "ai-check: 3 files (1 cached, 0 not checked): 0 errors, ...". The units are sorted by file.
const char *totals_of_units(Arena *arena, Units units, bool is_build, const Results *results);
// Such as "; 2 functions not reached", to follow the verdicts; empty if all three are 0.
const char *totals_of_omissions(Arena *arena, size_t unchecked_files, size_t unreached, size_t over_budget);

#endif
