// The closing line of a run over a build.
#ifndef AI_PLUGIN_DRIVER_SUMMARY_H
#define AI_PLUGIN_DRIVER_SUMMARY_H

#include "plugin/driver/unit.h"

// Such as "3 files (1 cached): 0 error, ...". The units are sorted by file.
const char *summarise_units(Arena *arena, Units units, const size_t counts[VERDICT_COUNT]);
const char *summarise_verdicts(Arena *arena, const size_t counts[VERDICT_COUNT]);

#endif
