// The command's main job: compiles the files, analyses them, and reports on all of them at once.
#ifndef AI_PLUGIN_HOSTS_COMMAND_CHECK_H
#define AI_PLUGIN_HOSTS_COMMAND_CHECK_H

#include "plugin/hosts/command/command_line.h"
#include "plugin/hosts/session/session.h"

SessionOutcome check_files(Arena *arena, const CommandLine *line);

#endif
