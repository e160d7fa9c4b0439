// compile_commands.json.
#ifndef AI_PLUGIN_HOSTS_COMMAND_DATABASE_H
#define AI_PLUGIN_HOSTS_COMMAND_DATABASE_H

#include "plugin/hosts/command/unit.h"

typedef struct {
    const char *directory; // the build folder
    const char *anchor;    // stands for all sources when the configuration file and the root are sought
    Units units;           // the C files by resolved path; one comes again only with other flags
    const char *problem;   // not NULL if the rest means nothing
} Database;

// Reads the line's database. Its files, if it has any, choose among the entries, and its flags go after
// theirs.
Database read_database(Arena *arena, const CommandLine *line);

#endif
