// From a build's command for any compiler to flags with which Clang reads the same program and writes
// nothing.
#ifndef AI_PLUGIN_HOSTS_COMMAND_FLAGS_H
#define AI_PLUGIN_HOSTS_COMMAND_FLAGS_H

#include "plugin/hosts/command/command_line.h"
#include "plugin/hosts/command/refusals.h"

typedef struct {
    bool is_c;
    const char *compiler; // as the command names it
    const char *target;   // from --target; or NULL
    const char *output;   // from -o, as an absolute path; or NULL
    Strings flags;        // the paths of headers are absolute
    Strings model_flags;  // those that may change the compiler's types, macros or system headers
    Strings ignored;      // each with its values
    const char *problem;  // why Clang cannot read the file as the build does; or NULL
} Translation;

// `words` is the whole command, which runs in `directory`.
Translation translate_command(Arena *arena, const char *directory, const char *file, Strings words);

// The same for flags alone. Words that are no flags are dropped.
Translation translate_flags(Arena *arena, const char *directory, Strings words);

#endif
