// Clang reads only UTF-8, so it is given converted copies of sources in another character set.
#ifndef AI_PLUGIN_HOSTS_COMMAND_CHARSET_H
#define AI_PLUGIN_HOSTS_COMMAND_CHARSET_H

#include "plugin/hosts/command/command_line.h"

typedef VECTOR(int) ConvertedCopies; // descriptors of files in memory

// The character sets that the flags give to sources and to literals.
const char *input_charset(Strings flags);
const char *execution_charset(Strings flags);

// Replaces -finput-charset with flags that put a copy in the place of each file that conversion changes.
// Returns NULL, or what went wrong. The copies must be closed in either case, after Clang has ended.
const char *convert_sources(Arena *arena, const char *const *files, size_t count, Strings *flags,
                            ConvertedCopies *copies);
void close_copies(ConvertedCopies copies);

#endif
