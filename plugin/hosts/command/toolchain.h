// Makes Clang read C as the build's compiler does, or says that it cannot.
#ifndef AI_PLUGIN_HOSTS_COMMAND_TOOLCHAIN_H
#define AI_PLUGIN_HOSTS_COMMAND_TOOLCHAIN_H

#include "domains/support/table.h"
#include "plugin/hosts/command/flags.h"

// One compiler with one set of the flags that may change its data model.
typedef struct {
    Strings flags;       // for Clang, before those of the build
    const char *target;  // as Clang names it; NULL if Clang is the build's compiler and has its default
    Strings assumptions; // sentences
    const char *problem; // not NULL if the rest means nothing
} Toolchain;

typedef struct {
    const char *clang;
    bool may_ask;              // whether the build's compilers may be run
    const char *stated_target; // the user's; or NULL
    Table known;
} Toolchains;

// Each toolchain is worked out once. The command runs in `directory`.
const Toolchain *find_toolchain(Arena *arena, Toolchains *toolchains, const char *directory,
                                const Translation *command);

#endif
