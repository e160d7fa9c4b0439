// Clang cannot load a build's precompiled headers, so it reads their sources.
#ifndef AI_PLUGIN_HOSTS_COMMAND_PRECOMPILED_H
#define AI_PLUGIN_HOSTS_COMMAND_PRECOMPILED_H

#include "plugin/hosts/command/command_line.h"

typedef struct {
    const char *source, *output; // absolute
} PrecompiledHeader;

typedef VECTOR(PrecompiledHeader) PrecompiledHeaders;

// Remembers a command of the database if it precompiles a header. `output` may be NULL.
void note_precompiled_header(Arena *arena, PrecompiledHeaders *headers, const char *source,
                             const char *output);

// Makes the flags name sources in place of precompiled headers. Returns NULL, or which source is unknown.
const char *replace_precompiled_headers(Arena *arena, const PrecompiledHeaders *headers,
                                        const char *directory, Strings *flags);

#endif
