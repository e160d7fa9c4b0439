// The words after `ai-check`, and the help that describes them.
#ifndef AI_PLUGIN_DRIVER_COMMAND_LINE_H
#define AI_PLUGIN_DRIVER_COMMAND_LINE_H

#include "domains/support/arena.h"

typedef VECTOR(const char *) Strings;

typedef enum { COMMAND_CHECK, COMMAND_HELP, COMMAND_VERSION } Command;

typedef struct {
    Command command;
    Strings settings; // each is `name=value` for the table of options, which judges the values
    Strings files;    // for COMMAND_CHECK, at least one
    Strings compiler_flags;
    const char *clang;
    const char *problem; // not NULL if the rest means nothing
} CommandLine;

CommandLine parse_command_line(Arena *arena, char *const *words);
void print_help(void);

#endif
