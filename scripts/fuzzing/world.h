// The code around a generated program: its inputs, and the functions that are unknown to the analysis.
#ifndef AI_SCRIPTS_FUZZING_WORLD_H
#define AI_SCRIPTS_FUZZING_WORLD_H

#include "harness.h"

// The number of a run decides all its inputs.
void world_begin(int run);
// Only in some runs, which cannot be replayed with the real allocator.
int world_lacks_memory(void);
int world_allocation_fails(void);

#endif
