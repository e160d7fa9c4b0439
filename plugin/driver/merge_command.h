// `ai-check merge`.
#ifndef AI_PLUGIN_DRIVER_MERGE_COMMAND_H
#define AI_PLUGIN_DRIVER_MERGE_COMMAND_H

#include "plugin/driver/command_line.h"
#include "plugin/session.h"

SessionOutcome merge_files(Arena *arena, const CommandLine *line);

#endif
