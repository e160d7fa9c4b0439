// Runs Clang to get the private modules of C files, which writes nothing to disk, and to build audited
// programs.
#ifndef AI_PLUGIN_HOSTS_COMMAND_COMPILER_H
#define AI_PLUGIN_HOSTS_COMMAND_COMPILER_H

#include "plugin/hosts/command/command_line.h"
#include "plugin/hosts/session/export.h"
#include "plugin/program/cfa/source.h"

#include <llvm-c/Types.h>
#include <stdbool.h>

typedef struct {
    Strings words;       // the start of each command
    Strings build_words; // the whole command that builds an audited program; empty unless one is wanted
    Strings callers;     // bitcode for that program
    const char *plugin;
} Compiler;

typedef struct {
    const char *const *files;
    size_t count;
    const char *directory; // NULL: the working directory
    Strings flags;
    RuleSet rules;
} CompileRequest;

typedef struct {
    const Exported *files; // one for each file, unless there is a problem
    Text messages;         // all that Clang printed
    const char *dropped;   // the flag for GCC's version, if the file compiles only without it; or NULL
    const char *problem;
    bool is_hopeless; // the problem would be the same for any file
} Compilation;

// The plugin and ai.h are sought beside this program. Returns NULL, or what is missing.
const char *set_up_compiler(Arena *arena, Compiler *compiler, const CommandLine *line, bool will_link);

// Starting Clang takes longer than compiling a small file, so one process takes several where it can.
bool can_share_process(const char *file);
Compilation compile(Arena *arena, const Compiler *compiler, const CompileRequest *request);

// Compiles and links an audited module. Prints Clang's messages, and returns NULL or what went wrong.
const char *build_program(Arena *arena, const Compiler *compiler, LLVMModuleRef module);

#endif
