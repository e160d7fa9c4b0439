// Groups units into batches.
#ifndef AI_PLUGIN_HOSTS_COMMAND_PLAN_H
#define AI_PLUGIN_HOSTS_COMMAND_PLAN_H

#include "plugin/hosts/command/batch.h"

typedef VECTOR(Batch) Batches;

// For the units that are neither cached nor known to fail.
Batches plan_batches(Arena *arena, Units units, size_t jobs, bool is_one_program);

#endif
