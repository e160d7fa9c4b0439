#include "plugin/hosts/command/command_line.h"

#include "plugin/program/options/options.h"

#include <string.h>

static bool is_flag(const char *word) {
    return word[0] == '-';
}

// Where the value goes, for an option that is not in the table; otherwise NULL.
static const char **own_option(CommandLine *line, const char *flag) {
    static const char *const FLAGS[] = {"--clang",    "--ask-compiler", "--function",
                                        "--template", "--partition",    "--direction"};
    const char **values[] = {&line->clang,
                             &line->ask_compiler,
                             &line->summary.function,
                             &line->summary.template,
                             &line->summary.partition,
                             &line->summary.direction};
    for (size_t i = 0; i < (line->command == COMMAND_SUMMARIZE ? COUNT_OF(FLAGS) : 2); i++)
        if (strcmp(flag, FLAGS[i]) == 0)
            return values[i];
    return NULL;
}

// Returns how many words it took: `--name=value` is one, and `--name value` two.
static size_t parse_option(Arena *arena, CommandLine *line, char *const *words) {
    const char *equals = strchr(words[0], '=');
    const char *flag = equals ? arena_string(arena, words[0], (size_t)(equals - words[0])) : words[0];
    const char *value = equals ? equals + 1 : words[1] && !is_flag(words[1]) ? words[1] : NULL;
    const char **own = own_option(line, flag);
    if (flag[1] != '-')
        line->problem = arena_format(arena, "unknown option '%s'; compiler flags go after '--'", words[0]);
    else if (!own && !option_find(flag + 2))
        line->problem = arena_format(arena, "unknown option '%s'; 'ai-check --help' lists them", flag);
    else if (!value)
        line->problem = arena_format(arena, "option '%s' needs a value", flag);
    else if (own)
        *own = value;
    else
        VECTOR_PUSH(arena, line->settings, arena_format(arena, "%s=%s", flag + 2, value));
    return !equals && value ? 2 : 1;
}

static size_t parse_path(Arena *arena, CommandLine *line, char *const *words, const char **path) {
    *path = words[1];
    if (words[1] && *words[1] && !is_flag(words[1]))
        return 2;
    line->problem = arena_format(arena, "option '%s' needs a value", words[0]);
    return 1;
}

static void add_file(Arena *arena, CommandLine *line, const char *file) {
    const char *extension = strrchr(file, '.');
    bool is_object = extension && (strcmp(extension, ".o") == 0 || strcmp(extension, ".a") == 0 ||
                                   strcmp(extension, ".so") == 0);
    bool is_bitcode = extension && strcmp(extension, ".bc") == 0;
    Strings *list = line->command != COMMAND_AUDIT ? &line->files
                    : is_object                    ? &line->objects
                    : is_bitcode                   ? &line->callers
                                                   : &line->files;
    // Clang would take `@name` for a file of flags.
    VECTOR_PUSH(arena, *list, file[0] == '@' ? arena_format(arena, "./%s", file) : file);
}

static size_t parse_word(Arena *arena, CommandLine *line, char *const *words) {
    const char *word = words[0];
    bool takes_database = line->command == COMMAND_CHECK || line->command == COMMAND_INFER;
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
        line->command = COMMAND_HELP;
    else if (strcmp(word, "--version") == 0)
        line->command = COMMAND_VERSION;
    else if (line->command == COMMAND_AUDIT && strcmp(word, "-o") == 0)
        return parse_path(arena, line, words, &line->program);
    else if (takes_database && strcmp(word, "-p") == 0)
        return parse_path(arena, line, words, &line->database);
    else if (takes_database && strncmp(word, "-p=", 3) == 0 && word[3])
        line->database = word + 3;
    else if (is_flag(word))
        return parse_option(arena, line, words);
    else
        add_file(arena, line, word);
    return 1;
}

// Returns how many words it took.
static size_t parse_explain(Arena *arena, CommandLine *line, char *const *words) {
    if (!words[1] || is_flag(words[1])) {
        line->problem = "'explain' needs FILE:LINE as its first argument";
        return 1;
    }
    line->problem = parse_question(arena, words[1], &line->question);
    return 2;
}

CommandLine parse_command_line(Arena *arena, char *const *words) {
    CommandLine line = {.clang = AI_CLANG, .ask_compiler = "yes"};
    if (*words && strcmp(*words, "audit") == 0) {
        line.command = COMMAND_AUDIT;
        words++;
    } else if (*words && strcmp(*words, "infer") == 0) {
        line.command = COMMAND_INFER;
        words++;
    } else if (*words && strcmp(*words, "merge") == 0) {
        line.command = COMMAND_MERGE;
        words++;
    } else if (*words && strcmp(*words, "summarize") == 0) {
        line.command = COMMAND_SUMMARIZE;
        words++;
    }
    if (line.command == COMMAND_CHECK && *words && strcmp(*words, "explain") == 0)
        words += parse_explain(arena, &line, words);
    while (*words && strcmp(*words, "--") != 0) {
        words += parse_word(arena, &line, words);
        if (line.problem || line.command == COMMAND_HELP || line.command == COMMAND_VERSION)
            return line;
    }
    for (size_t i = 1; words[0] && words[i]; i++)
        VECTOR_PUSH(arena, line.compiler_flags, words[i]);
    if (line.problem)
        return line;
    if (line.question.path && !line.files.count && !line.database)
        add_file(arena, &line, line.question.path);
    if (!line.files.count && !line.database)
        line.problem = "no input files; 'ai-check --help' shows the usage";
    else if (strcmp(line.ask_compiler, "yes") != 0 && strcmp(line.ask_compiler, "no") != 0)
        line.problem = arena_format(arena, "'--ask-compiler' is 'yes' or 'no', not '%s'", line.ask_compiler);
    else if (line.command == COMMAND_AUDIT && !line.program)
        line.problem = "an audit needs '-o PROGRAM'";
    else if (line.command == COMMAND_SUMMARIZE && !line.summary.function)
        line.problem = "'summarize' needs '--function=NAME'";
    return line;
}

static void print_option(const char *name, const char *value, const char *help) {
    enum { HELP_COLUMN = 26 };
    int width = printf("  --%s%s", name, value);
    (void)printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", help);
}

void print_help(void) {
    (void)puts("Usage: ai-check [OPTIONS] FILES... [-- COMPILER FLAGS]\n"
               "       ai-check -p BUILD [OPTIONS] [FILES...] [-- MORE COMPILER FLAGS]\n"
               "       ai-check infer [OPTIONS] FILES... [-- COMPILER FLAGS]\n"
               "       ai-check infer -p BUILD [OPTIONS] [FILES...] [-- MORE COMPILER FLAGS]\n"
               "       ai-check merge --sarif=FILE [--fail-on=VERDICT] PARTS...\n"
               "       ai-check explain FILE:LINE [OPTIONS] [FILES...] [-- COMPILER FLAGS]\n"
               "       ai-check summarize FILES... --function=NAME [--template=FORMS] [--partition=TESTS]\n"
               "                          [--direction=backward] [-- COMPILER FLAGS]\n"
               "       ai-check audit [OPTIONS] FILES... -o PROGRAM [-- COMPILER AND LINKER FLAGS]\n\n"
               "Proves the absence of run-time errors in C, and reports what it cannot prove.\n"
               "With --entry the files are one program; without it, each is analysed by itself.\n"
               "With -p, files and flags come from BUILD/compile_commands.json.\n"
               "'infer' adds what callers must keep to the first file of --contracts, or else prints it.\n"
               "A merge joins the SARIF files of shards, or a directory of them, into one run.\n"
               "A summary gives the bounds on a function's outputs from those on its inputs, as C.\n"
               "An audit also builds the program, so that it tests the claims of the analysis as it runs.\n\n"
               "Options, which win over those in the nearest .ai-check.yaml:");
    for (size_t i = 0; option_at(i); i++)
        print_option(option_at(i)->name, option_at(i)->shape == OPTION_SINGLE ? "=VALUE" : "=LIST",
                     option_at(i)->help);
    print_option("clang", "=PROGRAM", "the Clang to run, instead of " AI_CLANG);
    print_option("ask-compiler", "=no", "with -p, do not run the build's compiler to learn its data model");
    print_option("help", "", "print this text");
    print_option("version", "", "print the version");
    (void)puts("\nJoin a LIST with ',' or '+'.\n"
               "Exit status: 0; 1 if --fail-on covers a finding; 2 if it could not do its job.");
}
