// Which words of a GCC or Clang command belong together.
#ifndef AI_PLUGIN_HOSTS_COMMAND_ARITY_H
#define AI_PLUGIN_HOSTS_COMMAND_ARITY_H

#include "plugin/hosts/command/command_line.h"

typedef struct {
    const char *name;  // the usual spelling, with any value that is joined to it
    const char *value; // the first value in a word of its own; or NULL
    size_t length;     // in words of the command; more than are left if a value is missing
} Flag;

// The flag that starts at `words.items[at]`. A word that is no flag comes back as a name.
Flag read_flag(Arena *arena, Strings words, size_t at);

#endif
