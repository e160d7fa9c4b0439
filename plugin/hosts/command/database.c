#include "plugin/hosts/command/database.h"

#include "plugin/hosts/command/flags.h"
#include "plugin/hosts/command/precompiled.h"
#include "plugin/hosts/command/toolchain.h"
#include "plugin/hosts/command/words.h"
#include "plugin/support/json.h"
#include "plugin/support/path.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Translation extra;            // the flags after `--`
    VECTOR(Translation) commands; // one for each unit, by its number
    Toolchains toolchains;
    PrecompiledHeaders headers;
    Database database;
} DatabaseReader;

// These return NULL, or what is wrong with the entry.
static const char *read_words(Arena *arena, const json_t *entry, Strings *words) {
    const json_t *arguments = json_object_get(entry, "arguments");
    for (size_t i = 0; i < json_array_size(arguments); i++) {
        const char *word = json_string_value(json_array_get(arguments, i));
        if (!word)
            return "has an argument that is not a string";
        VECTOR_PUSH(arena, *words, arena_string(arena, word, strlen(word)));
    }
    if (!words->count && !split_words(arena, text_of(string_member(entry, "command")), QUOTING_SHELL, words))
        return "leaves a quote open in its 'command'";
    return words->count ? NULL : "has neither 'arguments' nor 'command'";
}

static void refuse(Arena *arena, Unit *unit, const char *problem) {
    if (problem && !unit->problem)
        unit->problem = arena_format(arena, "%s ('%s' was not checked)", problem, unit->file);
}

static void add_unit(DatabaseReader *reader, const char *directory, const char *file, Translation command) {
    Arena *arena = reader->arena;
    const Translation *extra = &reader->extra;
    append_words(arena, &command.flags, extra->flags.items, extra->flags.count);
    append_words(arena, &command.model_flags, extra->model_flags.items, extra->model_flags.count);
    append_words(arena, &command.ignored, extra->ignored.items, extra->ignored.count);
    Unit unit = {.file = file,
                 .directory = directory,
                 .flags = command.flags,
                 .compiler = command.compiler,
                 .ignored = command.ignored,
                 .number = reader->database.units.count};
    refuse(arena, &unit, command.problem);
    VECTOR_PUSH(arena, reader->database.units, unit);
    VECTOR_PUSH(arena, reader->commands, command);
}

// The toolchain's flags come first, so that the build's own win.
static void complete_unit(DatabaseReader *reader, Unit *unit) {
    Arena *arena = reader->arena;
    if (unit->problem)
        return;
    refuse(arena, unit, replace_precompiled_headers(arena, &reader->headers, unit->directory, &unit->flags));
    const Toolchain *toolchain =
        find_toolchain(arena, &reader->toolchains, unit->directory, &reader->commands.items[unit->number]);
    refuse(arena, unit, toolchain->problem);
    Strings flags = {0};
    append_words(arena, &flags, toolchain->flags.items, toolchain->flags.count);
    append_words(arena, &flags, unit->flags.items, unit->flags.count);
    unit->flags = flags;
    unit->target = toolchain->target;
    unit->assumptions = toolchain->assumptions;
}

static const char *read_entry(DatabaseReader *reader, const json_t *entry) {
    Arena *arena = reader->arena;
    const char *directory = string_member(entry, "directory"), *file = string_member(entry, "file");
    if (!directory[0] || !file[0])
        return file[0] ? "has no 'directory'" : "has no 'file'";
    Strings words = {0};
    const char *problem = read_words(arena, entry, &words);
    if (problem)
        return problem;
    directory = path_resolved(arena, path_join(arena, reader->database.directory, directory));
    // The file's own name is kept, since the headers of a symbolic link are sought beside the link.
    const char *given = path_join(arena, directory, file);
    file = arena_format(arena, "%s", path_base_name(given));
    file = path_join(arena, path_resolved(arena, path_directory(arena, given)), file);
    Translation translation = translate_command(arena, directory, file, words);
    note_precompiled_header(arena, &reader->headers, file, translation.output);
    if (translation.is_c)
        add_unit(reader, directory, file, translation);
    return NULL;
}

static const char *read_entries(DatabaseReader *reader, const json_t *entries) {
    if (!json_is_array(entries))
        return "it is not a list of commands";
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const char *problem = read_entry(reader, json_array_get(entries, i));
        if (problem)
            return arena_format(reader->arena, "entry %zu %s", i + 1, problem);
    }
    return NULL;
}

static int compare_units(const void *a, const void *b) {
    const Unit *x = a, *y = b;
    int order = strcmp(x->file, y->file);
    return order ? order : (x->number > y->number) - (x->number < y->number);
}

static bool repeats(const Unit *earlier, size_t count, const Unit *unit) {
    for (size_t i = count; i > 0 && strcmp(earlier[i - 1].file, unit->file) == 0; i--)
        if (compare_words(earlier[i - 1].flags, unit->flags) == 0 &&
            !earlier[i - 1].problem == !unit->problem)
            return true;
    return false;
}

static void sort_without_repeats(Units *units) {
    if (units->count)
        qsort(units->items, units->count, sizeof(Unit), compare_units);
    size_t kept = 0;
    for (size_t i = 0; i < units->count; i++)
        if (!repeats(units->items, kept, &units->items[i]))
            units->items[kept++] = units->items[i];
    units->count = kept;
}

// The deepest folder that holds the sources. Those that a build generates, or the few that an in-source build
// takes from elsewhere, would lead out of the project, so only the larger of the two groups counts.
static const char *find_anchor(Arena *arena, const Database *database) {
    const char *common[2] = {NULL, NULL};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < database->units.count; i++) {
        const char *file = database->units.items[i].file;
        bool is_inside = path_below(database->directory, file);
        const char *directory = counts[is_inside]++ ? common[is_inside] : file;
        while (!path_below(directory, file))
            directory = path_directory(arena, directory);
        common[is_inside] = directory;
    }
    return path_join(arena, common[counts[true] > counts[false]], "sources");
}

static const char *choose_files(Arena *arena, Units *units, Strings files, const char *path) {
    Strings wanted = {0}, found = {0};
    for (size_t i = 0; i < files.count; i++)
        VECTOR_PUSH(arena, wanted, path_resolved(arena, files.items[i]));
    for (size_t i = 0; i < units->count; i++) {
        const char *file = path_resolved(arena, units->items[i].file);
        units->items[i].is_context = !has_word(wanted, file);
        if (!units->items[i].is_context)
            VECTOR_PUSH(arena, found, file);
    }
    for (size_t i = 0; i < wanted.count; i++)
        if (!has_word(found, wanted.items[i]))
            return arena_format(arena, "'%s' does not compile '%s' as C", path, files.items[i]);
    return NULL;
}

static const char *read_units(DatabaseReader *reader, const char *path) {
    const char *problem = NULL;
    json_t *entries = load_json(reader->arena, path, &problem);
    if (!entries)
        return problem;
    problem = read_entries(reader, entries);
    json_decref(entries);
    if (problem)
        return arena_format(reader->arena, "'%s' is not a compilation database: %s", path, problem);
    return reader->database.units.count ? NULL : arena_format(reader->arena, "'%s' lists no C file", path);
}

Database read_database(Arena *arena, const CommandLine *line) {
    const char *path = line->database;
    if (is_directory(path))
        path = path_join(arena, path, "compile_commands.json");
    Translation extra = translate_flags(arena, path_resolved(arena, "."), line->compiler_flags);
    DatabaseReader reader = {.arena = arena,
                             .extra = extra,
                             .toolchains = {.clang = line->clang,
                                            .may_ask = strcmp(line->ask_compiler, "yes") == 0,
                                            .stated_target = extra.target},
                             .database.directory = path_directory(arena, path_resolved(arena, path))};
    Database *database = &reader.database;
    database->problem = extra.problem ? extra.problem : read_units(&reader, path);
    if (database->problem)
        return *database;
    for (size_t i = 0; i < database->units.count; i++)
        complete_unit(&reader, &database->units.items[i]);
    sort_without_repeats(&database->units);
    database->anchor = find_anchor(arena, database);
    if (line->files.count)
        database->problem = choose_files(arena, &database->units, line->files, path);
    return *database;
}
