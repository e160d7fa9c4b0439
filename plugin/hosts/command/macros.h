// Gives Clang the predefined macros of the build's compiler, so that it reads the same branches.
#ifndef AI_PLUGIN_HOSTS_COMMAND_MACROS_H
#define AI_PLUGIN_HOSTS_COMMAND_MACROS_H

#include "plugin/hosts/command/probe.h"

// NULL if the compiler does not define it.
const char *macro_value(const Probe *probe, const char *name);

// Appends the flags that turn Clang's macros into the compiler's.
void adopt_macros(Arena *arena, const Probe *compiler, const Probe *clang, Strings *flags);

// The flag with which Clang claims to be the build's GCC; or NULL.
const char *gcc_version_flag(Strings flags);
// Removes that flag and returns it.
const char *drop_gcc_version(Arena *arena, Strings *flags);

#endif
