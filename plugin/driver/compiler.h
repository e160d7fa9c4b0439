// Runs Clang to get the private modules of C files. Nothing is written to disk.
#ifndef AI_PLUGIN_DRIVER_COMPILER_H
#define AI_PLUGIN_DRIVER_COMPILER_H

#include "plugin/cfa/source.h"
#include "plugin/driver/command_line.h"
#include "plugin/support/text.h"

#include <stdbool.h>

typedef struct {
    Strings words; // the start of each command
} Compiler;

typedef struct {
    const Text *bitcodes; // one for each file, unless there is a problem
    Text messages;        // all that Clang printed
    const char *problem;
} Compilation;

// The plugin and ai.h are sought beside this program. Returns NULL, or what is missing.
const char *set_up_compiler(Arena *arena, Compiler *compiler, const CommandLine *line, bool will_link);

// Starting Clang takes longer than compiling a small file, so one process takes several where it can.
bool can_share_process(const char *file);
Compilation compile(Arena *arena, const Compiler *compiler, const char *const *files, size_t count,
                    RuleSet rules);

#endif
