// The flags of Clang's driver. clang_flags.cmake writes the table.
#ifndef AI_PLUGIN_HOSTS_COMMAND_CLANG_FLAGS_H
#define AI_PLUGIN_HOSTS_COMMAND_CLANG_FLAGS_H

#include <stddef.h>

typedef struct {
    const char *spelling;
    const char *alias;  // the flag that it stands for; or NULL
    size_t value_count; // the words after it that are its own, if nothing is joined to it
} ClangFlag;

// Sorted by spelling.
extern const ClangFlag CLANG_FLAGS[];
extern const size_t CLANG_FLAG_COUNT;

#endif
