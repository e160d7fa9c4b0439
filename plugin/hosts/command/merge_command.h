// `ai-check merge`.
#ifndef AI_PLUGIN_HOSTS_COMMAND_MERGE_COMMAND_H
#define AI_PLUGIN_HOSTS_COMMAND_MERGE_COMMAND_H

#include "plugin/hosts/command/command_line.h"
#include "plugin/hosts/session/session.h"

SessionOutcome merge_files(Arena *arena, const CommandLine *line);

#endif
