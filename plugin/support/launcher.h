// Compiler caches among the processes that started this one. A hit of theirs runs no compiler, and so no
// check.
#ifndef AI_PLUGIN_SUPPORT_LAUNCHER_H
#define AI_PLUGIN_SUPPORT_LAUNCHER_H

#include <stdbool.h>

// Whether ccache runs this compiler as its preprocessor, to look the compile up. If that fails, ccache hands
// the compile to the compiler and stores nothing.
bool is_ccache_lookup(char *const *arguments);

// The name of the cache that waits to store this compile; or NULL.
const char *find_compiler_cache(void);

#endif
