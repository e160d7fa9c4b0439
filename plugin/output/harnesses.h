// The files of `witness-dir`.
#ifndef AI_PLUGIN_OUTPUT_HARNESSES_H
#define AI_PLUGIN_OUTPUT_HARNESSES_H

#include "plugin/findings/results.h"

// Returns NULL, or what went wrong.
const char *save_harnesses(Arena *arena, const char *directory, const Results *results);

#endif
