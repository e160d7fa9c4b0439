// The words after `ai-check`, and the help that describes them.
#ifndef AI_PLUGIN_HOSTS_COMMAND_COMMAND_LINE_H
#define AI_PLUGIN_HOSTS_COMMAND_COMMAND_LINE_H

#include "domains/support/arena.h"
#include "plugin/output/explain.h"
#include "plugin/refine/solver/optimal/summarize.h"

typedef VECTOR(const char *) Strings;

typedef enum {
    COMMAND_CHECK,
    COMMAND_AUDIT,
    COMMAND_INFER,
    COMMAND_MERGE,
    COMMAND_SUMMARIZE,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

typedef struct {
    Command command;
    Strings settings;     // each is `name=value` for the table of options, which judges the values
    Strings files;        // to check, audit or merge; at least one unless there is a database
    const char *database; // compile_commands.json or its folder; or NULL
    Strings compiler_flags;
    Strings objects;     // for an audit: the files that are only linked
    Strings callers;     // and those of bitcode, whose variables it tracks
    const char *program; // what an audit builds; otherwise NULL
    Question question;   // of `explain`, which is otherwise a check
    SummaryRequest summary;
    const char *clang;
    const char *ask_compiler; // "yes" or "no"
    const char *problem;      // not NULL if the rest means nothing
} CommandLine;

CommandLine parse_command_line(Arena *arena, char *const *words);
void print_help(void);

#endif
