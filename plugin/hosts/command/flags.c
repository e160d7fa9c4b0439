#include "plugin/hosts/command/flags.h"

#include "plugin/hosts/command/arity.h"
#include "plugin/hosts/command/words.h"
#include "plugin/support/path.h"

#include <string.h>
#include <unistd.h>

// Each list holds patterns for matches_any.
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
    "-mrecord-mcount -mpreferred-stack-boundary=* -m*accumulate-outgoing-args -mno-fp-ret-in-387 "
    "-f*-compilation-dir=* -G* -meabi -mno-eabi -specs=* -s[A-Z]* --warn-* --for-assembler=* --dump* -T* "
    "-time -time=* -object-file-name=* -fsso-struct=native";
// The other flags with a value in a word of its own have no meaning for the source.
static const char KEPT_WITH_VALUE[] =
    "-D -U -A -B -F -arch -mllvm -iprefix -iwithprefix -iwithprefixbefore -iwithsysroot -imultilib "
    "-iframework* "
    "-resource-dir -ivfsoverlay -vfsoverlay -isystem-after -working-directory -include-pch -Xclang -Xarch_*";

// GCC's flags that change layout or values, and that Clang refuses or ignores.
static const char UNSUPPORTED[] =
    "-fsso-struct=*-endian -fplan9-extensions -fsingle-precision-constant -funsigned-bitfields "
    "-fno-signed-bitfields -mint8 -fwide-exec-charset=* -f*-charset=[Ii][Bb][Mm][-0-9]* "
    "-f*-charset=[Ee][Bb][Cc][Dd][Ii][Cc]* -f*-charset=[Uu][Tt][Ff]*[1237]* -f*-charset=[Uu][Cc][Ss]*";

static const char MODEL_FLAGS[] = "-m* -f* -O* -std=* -ansi -pthread -undef -nostdinc -specs=*";

static const char *const PATH_FLAGS[] = {"-I",        "-isystem",   "-iquote",  "-idirafter",
                                         "-isysroot", "--sysroot=", "-include", "-imacros"};

typedef struct {
    Arena *arena;
    const char *directory;
    const char *language;       // from -x; or NULL
    Strings preprocessor_words; // from -Wp and -Xpreprocessor, which act after all other flags
    Translation result;
} Translator;

static void keep(Translator *translator, const char *word) {
    VECTOR_PUSH(translator->arena, translator->result.flags, word);
}

static void keep_for_model(Translator *translator, const char *word) {
    VECTOR_PUSH(translator->arena, translator->result.model_flags, word);
}

static const char *prefer_local_file(const Translator *translator, const char *name) {
    const char *path = path_join(translator->arena, translator->directory, name);
    return access(path, F_OK) == 0 ? path : name;
}

// A forced header that is not in the directory is sought on the include path, and '=' is the system root.
static void keep_path(Translator *translator, const char *flag, const char *value) {
    const char *path = value;
    if (matches_any("-include -imacros", flag))
        path = prefer_local_file(translator, value);
    else if (value[0] && !matches_any("=* $SYSROOT*", value))
        path = path_join(translator->arena, translator->directory, value);
    flag = strcmp(flag, "--sysroot=") == 0 ? "--sysroot" : flag;
    keep(translator, flag);
    keep(translator, path);
    if (matches_any("--sysroot -isysroot", flag)) {
        keep_for_model(translator, flag);
        keep_for_model(translator, path);
    }
}

static bool translate_path(Translator *translator, Flag flag) {
    for (size_t i = 0; i < COUNT_OF(PATH_FLAGS); i++) {
        size_t length = strlen(PATH_FLAGS[i]);
        if (strncmp(flag.name, PATH_FLAGS[i], length) == 0 && flag.name[length] != '-') {
            keep_path(translator, PATH_FLAGS[i], flag.value ? flag.value : flag.name + length);
            return true;
        }
    }
    return false;
}

// In -Wp, unlike elsewhere, -MD takes the name of a file.
static void defer_to_preprocessor(Translator *translator, const char *word) {
    VECTOR_PUSH(translator->arena, translator->preprocessor_words,
                matches_any("-MD -MMD", word) ? "-MF" : word);
}

// Takes the flags that say something about the command as a whole.
static bool translate_setting(Translator *translator, Flag flag) {
    if (matches_any("-x*", flag.name)) {
        translator->language = flag.value ? flag.value : flag.name + 2;
    } else if (matches_any("-target --target=*", flag.name)) {
        translator->result.target = flag.value ? flag.value : strchr(flag.name, '=') + 1;
    } else if (matches_any("-sMEMORY64 -sMEMORY64=[12] MEMORY64 MEMORY64=[12]", flag.name)) {
        translator->result.target = "wasm64-unknown-emscripten";
    } else if (flag.value && strcmp(flag.name, "-Xpreprocessor") == 0) {
        defer_to_preprocessor(translator, flag.value);
    } else if (matches_any("-Wp,*", flag.name)) {
        char *rest = arena_format(translator->arena, "%s", flag.name + strlen("-Wp,"));
        for (const char *word; (word = strsep(&rest, ","));)
            defer_to_preprocessor(translator, word);
    } else {
        return false;
    }
    return true;
}

// Of the flags that Clang does not get, these still matter to us.
static void note_ignored(Translator *translator, Flag flag) {
    Arena *arena = translator->arena;
    if (matches_any("-o*", flag.name)) {
        const char *path = path_join(arena, translator->directory, flag.value ? flag.value : flag.name + 2);
        translator->result.output = path_absolute(arena, path);
    } else if (matches_any("-specs -specs=*", flag.name)) {
        const char *name = flag.value ? flag.value : strchr(flag.name, '=') + 1;
        keep_for_model(translator, arena_format(arena, "-specs=%s", prefer_local_file(translator, name)));
    }
}

// Returns false if the flag is ignored.
static bool translate_flag(Translator *translator, Flag flag) {
    if (translate_setting(translator, flag) || flag.name[0] != '-' || matches_any("- --", flag.name) ||
        translate_path(translator, flag))
        return true;
    if (matches_any(UNSUPPORTED, flag.name))
        translator->result.problem =
            arena_format(translator->arena, "Clang lacks '%s', which changes what the code means", flag.name);
    if (flag.value ? !matches_any(KEPT_WITH_VALUE, flag.name) : matches_any(WITHOUT_MEANING, flag.name)) {
        note_ignored(translator, flag);
        return false;
    }
    keep(translator, flag.name);
    if (flag.value)
        keep(translator, flag.value);
    else if (matches_any(MODEL_FLAGS, flag.name))
        keep_for_model(translator, flag.name);
    return true;
}

// A flag for Clang's front end and its value each have an -Xclang before them. A precompiled header that is
// given in this way comes with its source.
static bool is_ignored_by_front_end(Flag flag) {
    return flag.value && strcmp(flag.name, "-Xclang") == 0 &&
           matches_any("-include-pch -load -add-plugin -plugin* -dependency-* -MT", flag.value);
}

static void translate_words(Translator *translator, Strings words) {
    Arena *arena = translator->arena;
    for (size_t at = 0; at < words.count;) {
        Flag flag = read_flag(arena, words, at);
        bool is_ignored = is_ignored_by_front_end(flag);
        size_t length = is_ignored ? 2 * flag.length : flag.length;
        if (length > words.count - at) {
            translator->result.problem =
                arena_format(arena, "the flag '%s' lacks its value", words.items[at]);
            return;
        }
        if (is_ignored || !translate_flag(translator, flag))
            VECTOR_PUSH(arena, translator->result.ignored, join_words(arena, words.items + at, length));
        at += length;
    }
}

static void translate_all(Translator *translator, Strings given) {
    Strings words = {0};
    translator->result.problem =
        expand_response_files(translator->arena, translator->directory, given, &words);
    translate_words(translator, words);
    Strings deferred = translator->preprocessor_words;
    translator->preprocessor_words = words = (Strings){0};
    const char *problem = expand_response_files(translator->arena, translator->directory, deferred, &words);
    translator->result.problem = problem ? problem : translator->result.problem;
    translate_words(translator, words);
}

Translation translate_flags(Arena *arena, const char *directory, Strings words) {
    Translator translator = {.arena = arena, .directory = directory};
    translate_all(&translator, words);
    if (translator.language)
        VECTOR_PUSH(arena, translator.result.ignored, arena_format(arena, "-x %s", translator.language));
    return translator.result;
}

static size_t count_launchers(Strings words) {
    size_t count = 0;
    while (count + 1 < words.count && !matches_any("-* @* *.c", words.items[count + 1]) &&
           (matches_any(LAUNCHERS, words.items[count]) ||
            matches_any(LAUNCHERS, path_base_name(words.items[count]))))
        count++;
    return count;
}

// A variable that is set before the compiler's name may add to the include path.
static void translate_variable(Translator *translator, const char *word) {
    if (!matches_any("CPATH=?* C_INCLUDE_PATH=?*", word))
        return;
    char *rest = arena_format(translator->arena, "%s", strchr(word, '=') + 1);
    for (const char *folder; (folder = strsep(&rest, ":"));)
        keep_path(translator, matches_any("CPATH=*", word) ? "-I" : "-isystem", folder[0] ? folder : ".");
}

Translation translate_command(Arena *arena, const char *directory, const char *file, Strings words) {
    Translator translator = {.arena = arena, .directory = directory};
    size_t start = count_launchers(words) + 1;
    translator.result.compiler = words.items[start - 1];
    const char *compiler = path_base_name(translator.result.compiler);
    translate_all(&translator, (Strings){.items = words.items + start, .count = words.count - start});
    for (size_t i = 0; i + 1 < start; i++)
        translate_variable(&translator, words.items[i]);
    if (matches_any("cl cl.exe *clang-cl*", compiler) || has_word(words, "--driver-mode=cl"))
        translator.result.problem =
            arena_format(arena, "'%s' takes flags in Microsoft's form, which are not understood", compiler);
    bool is_named_c = matches_any("*.c *.i", file);
    bool has_language = translator.language && strcmp(translator.language, "none") != 0;
    // Bear may list the front end that a compiler starts, beside the compiler.
    translator.result.is_c = !has_word(words, "-cc1") && strcmp(compiler, "cc1") != 0 &&
                             (has_language ? matches_any("c cpp-output", translator.language)
                                           : is_named_c && !matches_any(CXX_COMPILERS, compiler));
    if (!is_named_c)
        keep(&translator, "-xc");
    return translator.result;
}
