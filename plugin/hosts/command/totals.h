// The closing line of a run over a build.
#ifndef AI_PLUGIN_HOSTS_COMMAND_TOTALS_H
#define AI_PLUGIN_HOSTS_COMMAND_TOTALS_H

#include "plugin/hosts/command/unit.h"

// Such as "3 files (1 cached): 0 error, ...". The units are sorted by file.
const char *totals_of_units(Arena *arena, Units units, const Results *results);
const char *totals_of_verdicts(Arena *arena, const size_t counts[VERDICT_COUNT]);
// Such as "; 2 functions not reached", to follow the verdicts; empty if all three are 0.
const char *totals_of_omissions(Arena *arena, size_t unchecked_files, size_t unreached, size_t over_budget);

#endif
