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
        bool is_left_out = (options->include.count && !matches_any(options->include, relative, absolute)) ||
                           matches_any(options->exclude, relative, absolute);
        // A program has one copy of a file that the build compiles in several ways.
        bool is_copy = unit.directory && kept && strcmp(units->items[kept - 1].file, unit.file) == 0;
        if (is_one_program && (unit.is_context || is_left_out || is_copy))
            continue;
        unit.is_context |= is_left_out;
        if (!unit.is_context)
            unit.number = included++;
        unit.is_context |= !is_in_shard(options, relative);
        units->items[kept++] = unit;
    }
    units->count = kept;
    return included ? NULL : arena_format(arena, "'include' and 'exclude' leave no file below '%s'", root);
}

static bool is_of_file(Arena *arena, const Unit *unit, const char *resolved) {
    return !unit->is_context && strcmp(path_resolved(arena, unit->file), resolved) == 0;
}

void prefer_file(Arena *arena, Units *units, const char *file) {
    const char *wanted = path_resolved(arena, file);
    bool is_among_them = false;
    for (size_t i = 0; i < units->count; i++)
        is_among_them |= is_of_file(arena, &units->items[i], wanted);
    for (size_t i = 0; is_among_them && i < units->count; i++)
        units->items[i].is_context = !is_of_file(arena, &units->items[i], wanted);
}

void drop_idle_context(Units *units) {
    bool is_wanted = false;
    for (size_t i = 0; i < units->count; i++)
        is_wanted |= !units->items[i].is_context && units->items[i].options.analysis.leaves_draft;
    size_t kept = 0;
    for (size_t i = 0; i < units->count; i++) {
        const Unit *unit = &units->items[i];
        if (!unit->is_context || (is_wanted && unit->options.analysis.leaves_draft && !unit->problem))
            units->items[kept++] = *unit;
    }
    units->count = kept;
}

void drop_context(Units *units) {
    size_t kept = 0;
    for (size_t i = 0; i < units->count; i++)
        if (!units->items[i].is_context)
            units->items[kept++] = units->items[i];
    units->count = kept;
}
