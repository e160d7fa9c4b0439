#include "plugin/hosts/command/selection.h"

#include "domains/support/hash.h"
#include "plugin/support/path.h"

#include <fnmatch.h>
#include <string.h>

// A pattern that names a folder takes all below it.
static bool matches_any(Patterns patterns, const char *relative, const char *absolute) {
    for (size_t i = 0; i < patterns.count; i++) {
        const char *pattern = patterns.items[i];
        if (fnmatch(pattern, pattern[0] == '/' ? absolute : relative, FNM_LEADING_DIR) == 0)
            return true;
    }
    return false;
}

// It depends on nothing but the path, so a file stays in its shard, and in that shard's cache.
static bool is_in_shard(const Options *options, const char *relative) {
    return !options->shard_count ||
           hash_mix(0, hash_string(HASH_START, relative)) % options->shard_count + 1 == options->shard;
}

const char *select_units(Arena *arena, Units *units, const Options *options, const char *root) {
    bool is_one_program = options->analysis.entry_count > 0;
    if (is_one_program && options->shard_count > 1)
        return "with 'entry' the files are one program, which cannot be split into shards";
    size_t included = 0, kept = 0;
    for (size_t i = 0; i < units->count; i++) {
        Unit unit = units->items[i];
        const char *absolute = path_resolved(arena, unit.file);
        const char *relative = path_below(root, absolute) ? path_below(root, absolute) : absolute;
        if ((options->include.count && !matches_any(options->include, relative, absolute)) ||
            matches_any(options->exclude, relative, absolute))
            continue;
        // A program has one copy of a file that the build compiles in several ways.
        if (is_one_program && unit.directory && kept && strcmp(units->items[kept - 1].file, unit.file) == 0)
            continue;
        unit.number = included++;
        if (is_in_shard(options, relative))
            units->items[kept++] = unit;
    }
    units->count = kept;
    return included ? NULL : arena_format(arena, "'include' and 'exclude' leave no file below '%s'", root);
}

void prefer_file(Arena *arena, Units *units, const char *file) {
    const char *wanted = path_resolved(arena, file);
    size_t kept = 0;
    for (size_t i = 0; i < units->count; i++)
        if (strcmp(path_resolved(arena, units->items[i].file), wanted) == 0)
            units->items[kept++] = units->items[i];
    units->count = kept ? kept : units->count;
}
