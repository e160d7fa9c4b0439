// From a build's command for any compiler to flags with which Clang reads the same program and writes
// nothing.
#ifndef AI_PLUGIN_DRIVER_FLAGS_H
#define AI_PLUGIN_DRIVER_FLAGS_H

#include "plugin/driver/command_line.h"
#include "plugin/support/text.h"

typedef struct {
    bool is_c;
    Strings flags;       // the paths of headers are absolute
    const char *problem; // why Clang cannot read the file as the build does; or NULL
} Translation;

// `words` is the whole command, which runs in `directory`.
Translation translate_command(Arena *arena, const char *directory, const char *file, Strings words);

// The same for flags alone. Words that are no flags are dropped.
Translation translate_flags(Arena *arena, const char *directory, Strings words);

// Moves the flags that Clang's messages call unknown to `dropped`. Returns false if there is none.
bool drop_unknown_flags(Arena *arena, Text messages, Strings *flags, Strings *dropped);

#endif
