#include "plugin/driver/flags.h"

#include "plugin/driver/words.h"
#include "plugin/support/path.h"

#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

// Each list holds patterns for fnmatch, which are separated by spaces.
static const char LAUNCHERS[] = "ccache sccache distcc icecc buildcache gomacc env *=*";
static const char CXX_COMPILERS[] = "*++ *++-[0-9]*";

// Outputs, diagnostics, linking, instrumentation, and GCC's tuning of the optimiser.
static const char WITHOUT_MEANING[] =
    "-c -S -E -v -### -pipe -w -W* -pedantic* --pedantic* -M* -o* --output=* -g* -d[A-Z] -dump* -l* -L* -s "
    "-save-temps* --save-temps* -save-stats* --write-*dependencies --coverage -coverage --param=* -p -pg "
    "-emit-* --analyze -fsyntax-only -fplugin* -fpass-plugin=* -fdiagnostics-* -f*color-diagnostics "
    "-fmessage-length=* -fmax-errors=* -fanalyzer* -fdump-* -fopt-info* -fcallgraph-info* -fstack-usage "
    "-ftime-* -fproc-stat-report* -f*optimization-record* -f*profile* -f*coverage* -f*lto* "
    "-fdebug-prefix-map=* -ffile-prefix-map=* -fmodules* -fdeps-* -fpch-* -f*var-tracking* -ftree-* "
    "-fno-tree-* -fipa-* -fno-ipa-* -fsched* -fno-sched* -fgraphite* -floop-* -f*conserve-stack "
    "-f*allow-store-data-races -f*partial-inlining -f*aggressive-loop-optimizations -f*gnu-unique "
    "-f*canonical-system-headers -fmin-function-alignment=* -mindirect-branch* -mfunction-return=* "
    "-mrecord-mcount -mpreferred-stack-boundary=* -m*accumulate-outgoing-args -mno-fp-ret-in-387";
static const char WITHOUT_MEANING_WITH_VALUE[] =
    "-o --output -MF -MT -MQ -MJ -L -l -T -u -z -e -Xlinker -Xassembler --param -aux-info -dumpbase "
    "-dumpbase-ext -dumpdir -wrapper -include-pch --serialize-diagnostics -serialize-diagnostics "
    "-dependency-file -dependency-dot -gen-cdb-fragment-path";
static const char KEPT_WITH_VALUE[] =
    "-D -U -A -B -target -arch -mllvm -iprefix -iwithprefix -iwithprefixbefore -iwithsysroot -imultilib "
    "-resource-dir -ivfsoverlay -isystem-after --config";

// GCC's flags that change layout or values, and that Clang refuses or ignores.
static const char UNSUPPORTED[] = "-fsso-struct=* -fplan9-extensions -fsingle-precision-constant "
                                  "-funsigned-bitfields -fno-signed-bitfields -mint8 -fwide-exec-charset=*";

static const char *const PATH_FLAGS[] = {"-I",         "-isystem",  "-iquote",  "-idirafter", "-isysroot",
                                         "--sysroot=", "--sysroot", "-include", "-imacros"};

typedef struct {
    Arena *arena;
    const char *directory;
    const char *language; // from -x; or NULL
    Translation result;
} Translator;

static bool is_among(const char *patterns, const char *word) {
    char pattern[64];
    for (size_t length; *patterns; patterns += length + (patterns[length] == ' ')) {
        length = strcspn(patterns, " ");
        // The second byte tells most flags apart, and a large build has millions.
        if (patterns[0] == '-' && (word[0] != '-' || word[1] != patterns[1]))
            continue;
        *(char *)mempcpy(pattern, patterns, length) = '\0';
        if (fnmatch(pattern, word, 0) == 0)
            return true;
    }
    return false;
}

static void keep(Translator *translator, const char *word) {
    VECTOR_PUSH(translator->arena, translator->result.flags, word);
}

// A forced header that is not in the directory is sought on the include path, and '=' is the system root.
static void keep_path(Translator *translator, const char *flag, const char *value) {
    const char *path = path_join(translator->arena, translator->directory, value);
    bool is_sought = is_among("-include -imacros", flag) && access(path, F_OK) != 0;
    keep(translator, strcmp(flag, "--sysroot=") == 0 ? "--sysroot" : flag);
    keep(translator, is_sought || !value[0] || value[0] == '=' ? value : path);
}

// These return how many words they took.
static size_t translate_path(Translator *translator, const char *word, const char *next) {
    for (size_t i = 0; i < COUNT_OF(PATH_FLAGS); i++) {
        size_t length = strlen(PATH_FLAGS[i]);
        if (strncmp(word, PATH_FLAGS[i], length) != 0 || word[length] == '-')
            continue;
        bool is_joined = word[length] || word[length - 1] == '=';
        keep_path(translator, PATH_FLAGS[i], is_joined ? word + length : next);
        return is_joined ? 1 : 2;
    }
    return 0;
}

static size_t translate_word(Translator *translator, const char *word, const char *next) {
    if (is_among(WITHOUT_MEANING_WITH_VALUE, word))
        return 2;
    if (is_among(KEPT_WITH_VALUE, word) || strcmp(word, "-Xclang") == 0) {
        keep(translator, word);
        keep(translator, next);
        return 2;
    }
    if (strncmp(word, "-x", 2) == 0) {
        translator->language = word[2] ? word + 2 : next;
        return word[2] ? 1 : 2;
    }
    size_t taken = translate_path(translator, word, next);
    if (taken)
        return taken;
    if (is_among(UNSUPPORTED, word))
        translator->result.problem =
            arena_format(translator->arena, "Clang lacks '%s', which changes what the code means", word);
    else if (word[0] == '-' && !is_among("- --", word) && !is_among(WITHOUT_MEANING, word))
        keep(translator, word);
    return 1;
}

// In -Wp, unlike elsewhere, -MD takes the name of a file.
static void unwrap_preprocessor_flags(Arena *arena, const char *list, Strings *words) {
    char *rest = arena_string(arena, list, strlen(list));
    for (const char *word; (word = strsep(&rest, ","));)
        VECTOR_PUSH(arena, *words, is_among("-MD -MMD", word) ? "-MF" : word);
}

// Brings out the flags that are addressed to a part of the compiler, where we need to see them.
static Strings unwrap(Arena *arena, Strings words) {
    Strings plain = {0};
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        bool is_for_clang = strcmp(word, "-Xclang") == 0 && i + 3 < words.count;
        if (strncmp(word, "-Wp,", 4) == 0) {
            unwrap_preprocessor_flags(arena, word + 4, &plain);
        } else if (is_for_clang && is_among("-include-pch -load -add-plugin -plugin* -dependency-* -MT",
                                            words.items[i + 1])) {
            i += 3;
        } else if (strcmp(word, "-Xpreprocessor") != 0) {
            VECTOR_PUSH(arena, plain, word);
        }
    }
    return plain;
}

static void translate_all(Translator *translator, Strings given) {
    Strings expanded = {0};
    translator->result.problem =
        expand_response_files(translator->arena, translator->directory, given, &expanded);
    Strings words = unwrap(translator->arena, expanded);
    for (size_t i = 0; i < words.count;)
        i += translate_word(translator, words.items[i], i + 1 < words.count ? words.items[i + 1] : "");
}

Translation translate_flags(Arena *arena, const char *directory, Strings words) {
    Translator translator = {.arena = arena, .directory = directory};
    translate_all(&translator, words);
    return translator.result;
}

// A cross compiler such as arm-none-eabi-gcc has sizes of its own. In musl-gcc, the prefix is no target.
static void keep_target(Translator *translator, const char *compiler) {
    const char *end = strstr(compiler, "-gcc");
    end = end ? end : strstr(compiler, "-clang");
    end = end ? end : strstr(compiler, "-cc");
    int length = end ? (int)(end - compiler) : 0;
    if (memchr(compiler, '-', (size_t)length) || (end && is_among("avr-* msp430-*", compiler)))
        keep(translator, arena_format(translator->arena, "--target=%.*s", length, compiler));
}

static size_t count_launchers(Strings words) {
    size_t count = 0;
    while (
        count + 1 < words.count && !is_among("-* @* *.c", words.items[count + 1]) &&
        (is_among(LAUNCHERS, words.items[count]) || is_among(LAUNCHERS, path_base_name(words.items[count]))))
        count++;
    return count;
}

Translation translate_command(Arena *arena, const char *directory, const char *file, Strings words) {
    Translator translator = {.arena = arena, .directory = directory};
    size_t start = count_launchers(words) + 1;
    const char *compiler = path_base_name(words.items[start - 1]);
    keep_target(&translator, compiler);
    translate_all(&translator, (Strings){.items = words.items + start, .count = words.count - start});
    bool is_named_c = is_among("*.c *.i", file);
    bool has_language = translator.language && strcmp(translator.language, "none") != 0;
    // Bear may list the front end that a compiler starts, beside the compiler.
    translator.result.is_c =
        !has_word(words, "-cc1") && (has_language ? is_among("c cpp-output", translator.language)
                                                  : is_named_c && !is_among(CXX_COMPILERS, compiler));
    if (!is_named_c)
        keep(&translator, "-xc");
    return translator.result;
}

static bool is_called_unknown(Arena *arena, Text messages, const char *flag) {
    static const char *const PHRASES[] = {"unknown argument:", "unknown argument", "unsupported option"};
    for (size_t i = 0; messages.size && i < COUNT_OF(PHRASES); i++) {
        const char *complaint = arena_format(arena, "error: %s '%s'", PHRASES[i], flag);
        if (memmem(messages.bytes, messages.size, complaint, strlen(complaint)))
            return true;
    }
    return false;
}

bool drop_unknown_flags(Arena *arena, Text messages, Strings *flags, Strings *dropped) {
    Strings given = *flags;
    *flags = (Strings){0};
    for (size_t i = 0; i < given.count; i++) {
        Strings *list = is_called_unknown(arena, messages, given.items[i]) ? dropped : flags;
        VECTOR_PUSH(arena, *list, given.items[i]);
    }
    return flags->count < given.count;
}
