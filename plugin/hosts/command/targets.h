// What is known of compilers and their targets by name.
#ifndef AI_PLUGIN_HOSTS_COMMAND_TARGETS_H
#define AI_PLUGIN_HOSTS_COMMAND_TARGETS_H

#include "plugin/hosts/command/command_line.h"

// Whether the name is that of a compiler that takes GCC's flags. No other program is ever run.
bool can_be_asked(const char *name);
bool is_named_clang(const char *name);

// The target in a name such as arm-none-eabi-gcc. Empty for a compiler of the host; NULL if it is unknown.
const char *target_in_name(Arena *arena, const char *name);

bool has_known_family(const char *target);
// Whether the two targets are for one kind of processor.
bool are_related(const char *a, const char *b);

// Appends the flags that give Clang the data model of `target`, which is empty for the host. Returns true if
// Clang lacks the processor, and another one stands in for it.
bool select_target(Arena *arena, const char *target, bool is_gcc, Strings model_flags, Strings *flags);

#endif
