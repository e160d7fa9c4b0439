#include "plugin/hosts/command/arity.h"

#include "plugin/hosts/command/clang_flags.h"
#include "plugin/hosts/command/words.h"

#include <stdlib.h>
#include <string.h>

// Flags with one value that Clang's table lacks, gives no value, or cannot list in full.
static const char OTHERS_WITH_VALUE[] =
    "-aux-info -auxbase -auxbase-strip -dumpbase -dumpbase-ext --dumpbase --dumpbase-ext --dumpdir --dump "
    "-wrapper -imultiarch --entry --for-assembler --machine -Tbss -Tdata -Ttext -R -h -J -assert -defsym "
    "-Xarch_* -Xopenmp-target=* -Xoffload-linker*";

static int compare_spelling(const void *spelling, const void *row) {
    return strcmp(spelling, ((const ClangFlag *)row)->spelling);
}

static const ClangFlag *find_row(const char *spelling) {
    return bsearch(spelling, CLANG_FLAGS, CLANG_FLAG_COUNT, sizeof *CLANG_FLAGS, compare_spelling);
}

// The row of `-name`, or of `-name=` for `-name=value`.
static const ClangFlag *find_named_row(Arena *arena, const char *word) {
    const char *equals = strchr(word, '=');
    return find_row(equals ? arena_string(arena, word, (size_t)(equals + 1 - word)) : word);
}

// Many flags may have two dashes, and GCC reads any other `--name` as `-fname`.
static const char *shorten(Arena *arena, const char *word) {
    static const char MACHINE[] = "--machine";
    if (matches_any("--machine[-=]?*", word))
        return arena_format(arena, "-m%s", word + sizeof MACHINE);
    if (find_named_row(arena, word) || matches_any(OTHERS_WITH_VALUE, word))
        return word;
    if (find_named_row(arena, word + 1))
        return word + 1;
    const char *feature = arena_format(arena, "-f%s", word + 2);
    bool is_feature = find_named_row(arena, feature) || matches_any("--sso-struct=* --plan9-*", word);
    return is_feature ? feature : word;
}

static Flag respell(Arena *arena, const char *alias, const char *value, size_t length) {
    const ClangFlag *row = find_row(alias);
    if (value && row && !row->value_count)
        return (Flag){arena_format(arena, "%s%s", alias, value), NULL, length};
    return (Flag){alias, value, length};
}

Flag read_flag(Arena *arena, Strings words, size_t at) {
    const char *word = words.items[at], *next = at + 1 < words.count ? words.items[at + 1] : "";
    if (word[0] != '-')
        return (Flag){word, NULL, 1};
    if (word[1] == '-' && word[2])
        word = shorten(arena, word);
    // GCC's -meabi takes no value, and Clang's takes one of these four.
    if (strcmp(word, "-meabi") == 0 && !matches_any("default gnu 4 5", next))
        return (Flag){word, NULL, 1};
    if (strcmp(word, "--machine") == 0)
        return (Flag){arena_format(arena, "-m%s", next), NULL, 2};
    if (matches_any(OTHERS_WITH_VALUE, word))
        return (Flag){word, next, 2};
    const ClangFlag *row = find_row(word);
    if (row && row->value_count)
        return row->alias ? respell(arena, row->alias, next, 1 + row->value_count)
                          : (Flag){word, next, 1 + row->value_count};
    row = word[1] == '-' ? find_named_row(arena, word) : NULL;
    const char *equals = strchr(word, '=');
    return row && row->alias ? respell(arena, row->alias, equals ? equals + 1 : NULL, 1)
                             : (Flag){word, NULL, 1};
}
