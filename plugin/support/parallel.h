// Independent tasks on several threads.
#ifndef AI_PLUGIN_SUPPORT_PARALLEL_H
#define AI_PLUGIN_SUPPORT_PARALLEL_H

#include "domains/support/arena.h"

// Those that this process may use; at least 1.
unsigned count_processors(void);

// Runs the task for each index below `count`, up to `jobs` at once. A task must not jump out.
void run_in_parallel(Arena *arena, size_t count, size_t jobs, void (*task)(void *context, size_t index),
                     void *context);

#endif
