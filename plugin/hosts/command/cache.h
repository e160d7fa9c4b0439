// Results of earlier runs. An entry is named after the command and the options, and holds while the files
// that the compiler read or looked for, the contracts and the tools are the same.
#ifndef AI_PLUGIN_HOSTS_COMMAND_CACHE_H
#define AI_PLUGIN_HOSTS_COMMAND_CACHE_H

#include "plugin/hosts/command/compiler.h"
#include "plugin/hosts/command/inputs.h"
#include "plugin/hosts/command/unit.h"

typedef struct {
    const char *directory; // NULL: there is no cache
    const char *root;      // paths below it are the same in any checkout; NULL if none are
    Digest tools, context;
    struct timespec start;
} Cache;

// Checks below `least_described` are stored without their text. Returns 0, or an errno value.
int open_cache(Arena *arena, Cache *cache, const char *directory, const char *root, const Compiler *compiler,
               Verdict least_described);

// The units are analysed together: one, or all of a program. A hit sets the first one's results, in `arena`.
bool load_cached(Arena *arena, const Cache *cache, DiskView *view, Unit *units, size_t count);

// `view` must have seen nothing before the units were compiled. A failure costs only time, and is ignored.
void store_cached(const Cache *cache, DiskView *view, Unit *units, size_t count);

// Likewise for the final results of units whose interfaces are inferred together. `shared` is what belongs to
// none of them alone.
bool load_joint(Arena *arena, const Cache *cache, const JointUnits *units, Results *shared);
void store_joint(Arena *arena, const Cache *cache, const JointUnits *units, Results *shared);

#endif
