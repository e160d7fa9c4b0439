// The command's main job: compiles the files, analyses them, and reports on all of them at once.
#ifndef AI_PLUGIN_DRIVER_CHECK_H
#define AI_PLUGIN_DRIVER_CHECK_H

#include "plugin/driver/command_line.h"
#include "plugin/session.h"

SessionOutcome check_files(Arena *arena, const CommandLine *line);

#endif
