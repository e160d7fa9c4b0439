#include "plugin/hosts/command/probe.h"

#include "plugin/hosts/command/refusals.h"
#include "plugin/hosts/command/timed_run.h"
#include "plugin/hosts/command/words.h"
#include "plugin/support/path.h"

#include <string.h>
#include <unistd.h>

enum { TRAIT_BITS = 8, MOST_SECONDS = 20 };

#define OFFSET_AFTER_CHAR(type) "sizeof(struct { char c; " type " x; }) - sizeof(" type ")"

static const struct {
    const char *name, *expression;
} TRAITS[TRAIT_COUNT] = {
    [TRAIT_POINTER_SIZE] = {"the size of a pointer", "sizeof(void *)"},
    [TRAIT_INT_SIZE] = {"the size of int", "sizeof(int)"},
    [TRAIT_LONG_SIZE] = {"the size of long", "sizeof(long)"},
    [TRAIT_SHORT_SIZE] = {"the size of short", "sizeof(short)"},
    [TRAIT_LONG_LONG_SIZE] = {"the size of long long", "sizeof(long long)"},
    [TRAIT_SIZE_T_SIZE] = {"the size of size_t", "sizeof(sizeof 0)"},
    [TRAIT_CHAR_BITS] = {"CHAR_BIT", "__CHAR_BIT__"},
    [TRAIT_CHAR_IS_SIGNED] = {"(char)-1 < 0", "(char)-1 < 0"},
    [TRAIT_ENUM_SIZE] = {"the size of a small enum", "sizeof(enum small)"},
    [TRAIT_WCHAR_SIZE] = {"the size of wchar_t", "sizeof(L'a')"},
    [TRAIT_WCHAR_IS_SIGNED] = {"(wchar_t)-1 < 0", "(__typeof__(L'a'))-1 < 0"},
    [TRAIT_FLOAT_SIZE] = {"the size of float", "sizeof(float)"},
    [TRAIT_DOUBLE_SIZE] = {"the size of double", "sizeof(double)"},
    [TRAIT_LONG_DOUBLE_SIZE] = {"the size of long double", "sizeof(long double)"},
    [TRAIT_CONSTANT_SIZE] = {"the size of 1.0", "sizeof(1.0)"},
    [TRAIT_IS_BIG_ENDIAN] = {"the byte order (1 for big-endian)", "IS_BIG_ENDIAN"},
    [TRAIT_LETTER_A] = {"the value of 'A'", "(unsigned char)'A'"},
    [TRAIT_INT_OFFSET] = {"the alignment of int", OFFSET_AFTER_CHAR("int")},
    [TRAIT_LONG_OFFSET] = {"the alignment of long", OFFSET_AFTER_CHAR("long")},
    [TRAIT_LONG_LONG_OFFSET] = {"the alignment of long long", OFFSET_AFTER_CHAR("long long")},
    [TRAIT_POINTER_OFFSET] = {"the alignment of a pointer", OFFSET_AFTER_CHAR("void *")},
    [TRAIT_DOUBLE_OFFSET] = {"the alignment of double", OFFSET_AFTER_CHAR("double")},
    [TRAIT_LONG_DOUBLE_OFFSET] = {"the alignment of long double", OFFSET_AFTER_CHAR("long double")},
    [TRAIT_LEAST_STRUCT_SIZE] = {"the size of a struct of one char", "sizeof(struct { char c; })"},
    [TRAIT_BIT_FIELDS_SIZE] = {"the size of a struct of bit-fields",
                               "sizeof(struct { char a : 3; int b : 9; char c; })"},
};

static const char PREAMBLE[] =
    "enum small { SMALL };\n"
    "#if defined __BYTE_ORDER__ ? __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ : defined __BIG_ENDIAN__\n"
    "#define IS_BIG_ENDIAN 1\n#else\n#define IS_BIG_ENDIAN 0\n#endif\n";

const char *trait_name(Trait trait) {
    return TRAITS[trait].name;
}

// Each bit that is set makes an error that names it, so neither an assembler nor a target is needed. The last
// error shows that the compiler read to the end.
static const char *write_questions(Arena *arena) {
    const char *source = PREAMBLE;
    for (unsigned trait = 0; trait < TRAIT_COUNT; trait++) {
        const char *lines = arena_format(arena, "enum { TRAIT%u = %s };\n", trait, TRAITS[trait].expression);
        for (unsigned bit = 0; bit < TRAIT_BITS; bit++)
            lines = arena_format(arena, "%schar bit_%u_%u[TRAIT%u >> %u & 1 ? -1 : 1];\n", lines, trait, bit,
                                 trait, bit);
        source = arena_format(arena, "%s%s", source, lines);
    }
    return arena_format(arena, "%schar last_question[-1];\n", source);
}

static TimedRun ask(Arena *arena, const char *program, Strings flags, const char *mode, const char *source) {
    Strings words = {0};
    VECTOR_PUSH(arena, words, program);
    append_words(arena, &words, flags.items, flags.count);
    (void)split_words(arena, text_of(mode), QUOTING_SHELL, &words);
    append_words(arena, &words, (const char *[]){"-w", "-x", "c", "-", NULL}, 5);
    return run_timed(arena, words.items, text_of(source), MOST_SECONDS);
}

static bool has_file(Arena *arena, const char *folder, const char *name) {
    return access(path_join(arena, folder, name), F_OK) == 0;
}

// The headers that come with a compiler use its built-in functions, and Clang has its own.
static void add_folder(Arena *arena, Probe *probe, const char *folder) {
    if (has_file(arena, folder, "varargs.h") && !has_file(arena, folder, "stdio.h"))
        probe->own_folder = path_resolved(arena, folder);
    else if (!matches_any("*/include-fixed", folder) && is_directory(folder))
        VECTOR_PUSH(arena, probe->folders, path_resolved(arena, folder));
}

static const char *after(const char *prefix, const char *line) {
    return strncmp(line, prefix, strlen(prefix)) == 0 ? line + strlen(prefix) : NULL;
}

static void read_description(Arena *arena, Probe *probe, TimedRun run) {
    char *rest = arena_format(arena, "%s", run.output);
    for (const char *line; (line = strsep(&rest, "\r\n"));)
        if (after("#define ", line))
            VECTOR_PUSH(arena, probe->macros, after("#define ", line));
    sort_words(&probe->macros);
    bool is_in_list = false;
    rest = arena_format(arena, "%s", run.messages);
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (after("Target: ", line))
            probe->target = after("Target: ", line);
        if (is_in_list && line[0] == ' ')
            add_folder(arena, probe, line + 1);
        else
            is_in_list = after("#include <...> search starts here:", line);
    }
}

static void read_traits(Arena *arena, Probe *probe, const char *messages) {
    if (!strstr(messages, "last_question"))
        probe->failure = "it does not tell the sizes of its types";
    for (unsigned trait = 0; trait < TRAIT_COUNT; trait++)
        for (unsigned bit = 0; bit < TRAIT_BITS; bit++)
            if (strstr(messages, arena_format(arena, "bit_%u_%u", trait, bit)))
                probe->traits[trait] |= 1U << bit;
}

static const char *first_error(Arena *arena, const char *messages) {
    const char *error = strstr(messages, "error: ");
    if (!error)
        return "it does not list its macros";
    error += strlen("error: ");
    return arena_string(arena, error, strcspn(error, "\n"));
}

Probe probe_compiler(Arena *arena, const char *program, Strings flags) {
    Probe probe = {0};
    TimedRun run;
    do {
        run = ask(arena, program, flags, "-E -dM -v", "");
    } while (!run.failure && !run.has_succeeded &&
             drop_unknown_flags(arena, text_of(run.messages), &flags, &probe.refused));
    read_description(arena, &probe, run);
    if (run.failure || !run.has_succeeded || !probe.macros.count) {
        probe.failure = run.failure ? run.failure : first_error(arena, run.messages);
        return probe;
    }
    bool is_clang = last_match(probe.macros, "__clang__?1");
    run = ask(arena, program, flags, is_clang ? "-fsyntax-only -ferror-limit=0" : "-fsyntax-only",
              write_questions(arena));
    read_traits(arena, &probe, run.messages);
    probe.failure = run.failure ? run.failure : probe.failure;
    return probe;
}
