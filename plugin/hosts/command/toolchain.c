#include "plugin/hosts/command/toolchain.h"

#include "plugin/hosts/command/charset.h"
#include "plugin/hosts/command/macros.h"
#include "plugin/hosts/command/targets.h"
#include "plugin/hosts/command/words.h"
#include "plugin/support/path.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char OTHER_TARGET[] = "another target is stated";
static const char HOW_TO_STATE[] = "state a target with the same data model, as in '-- --target=msp430'";

// If Clang refuses one of these, only the compiler can tell whether the data model is still the same.
static const char LAYOUT_FLAGS[] =
    "-mabi=* -m16 -m32 -m64 -mx32 -m*-endian* -m[bl]e -mlarge -mshort -mint[0-9]* -mlong32 -mlong64 "
    "-m*double* "
    "-mstructure-size-boundary=* -malign-int -malign-natural -malign-power -m*bit-align -m*bitfields "
    "-fpack-struct*";

typedef struct {
    Arena *arena;
    const Toolchains *toolchains;
    const char *key;
    const char *program, *name; // the compiler, and the last part of its path
    const char *flag_target;    // from the build's --target; or NULL
    Strings model_flags;
    Probe compiler;
    bool is_clang;
    Toolchain result;
} Study;

static void add_flag(Study *study, const char *flag) {
    VECTOR_PUSH(study->arena, study->result.flags, flag);
}

static void assume(Study *study, const char *sentence) {
    VECTOR_PUSH(study->arena, study->result.assumptions, sentence);
}

static Probe ask_compiler(const Study *study) {
    if (!study->toolchains->may_ask)
        return (Probe){.failure = "'--ask-compiler' is 'no'"};
    if (!can_be_asked(study->name))
        return (Probe){.failure = "it is not known to take GCC's flags"};
    Strings flags = {0};
    if (study->flag_target)
        VECTOR_PUSH(study->arena, flags, arena_format(study->arena, "--target=%s", study->flag_target));
    append_words(study->arena, &flags, study->model_flags.items, study->model_flags.count);
    return probe_compiler(study->arena, study->program, flags);
}

static Probe ask_clang(const Study *study) {
    Strings flags = {0};
    append_words(study->arena, &flags, study->result.flags.items, study->result.flags.count);
    for (size_t i = 0; i < study->model_flags.count; i++)
        if (!matches_any("-specs=*", study->model_flags.items[i]))
            VECTOR_PUSH(study->arena, flags, study->model_flags.items[i]);
    return probe_compiler(study->arena, study->toolchains->clang, flags);
}

// Returns NULL if nothing tells the target. A stated target for another kind of processor replaces the
// compiler, whose answers then mean nothing.
static const char *choose_target(Study *study) {
    const char *own = study->compiler.target;
    own = own ? own : study->flag_target;
    own = own ? own : target_in_name(study->arena, study->name);
    const char *stated = study->toolchains->stated_target;
    if (stated && own && has_known_family(own) && !are_related(own, stated))
        study->compiler.failure = OTHER_TARGET;
    return stated ? stated : own;
}

// So does a stated target of the same kind with other widths, such as i386 for a compiler for x86-64.
static bool states_other_width(const Study *study, const Probe *clang) {
    const Probe *compiler = &study->compiler;
    return study->toolchains->stated_target && compiler->target && has_known_family(compiler->target) &&
           (compiler->traits[TRAIT_POINTER_SIZE] != clang->traits[TRAIT_POINTER_SIZE] ||
            compiler->traits[TRAIT_LONG_SIZE] != clang->traits[TRAIT_LONG_SIZE]);
}

// The default differs between versions of GCC.
static void adopt_standard(Study *study) {
    static const struct {
        long version;
        const char *flag;
    } STANDARDS[] = {{202000, "-std=gnu2x"},
                     {201710, "-std=gnu17"},
                     {201112, "-std=gnu11"},
                     {199901, "-std=gnu99"},
                     {0, "-std=gnu89"}};
    const char *text = macro_value(&study->compiler, "__STDC_VERSION__");
    long version = text ? strtol(text, NULL, 10) : 0;
    size_t i = 0;
    while (i + 1 < COUNT_OF(STANDARDS) && version < STANDARDS[i].version)
        i++;
    if (!last_match(study->model_flags, "-std=* -ansi"))
        add_flag(study, STANDARDS[i].flag);
}

// Returns false if no difference is one that Clang has a flag for.
static bool adopt_traits(Study *study, const unsigned *present) {
    const unsigned *wanted = study->compiler.traits;
    size_t before = study->result.flags.count;
    if (wanted[TRAIT_CHAR_IS_SIGNED] != present[TRAIT_CHAR_IS_SIGNED])
        add_flag(study, wanted[TRAIT_CHAR_IS_SIGNED] ? "-fsigned-char" : "-funsigned-char");
    if (wanted[TRAIT_ENUM_SIZE] != present[TRAIT_ENUM_SIZE])
        add_flag(study, wanted[TRAIT_ENUM_SIZE] == 1 ? "-fshort-enums" : "-fno-short-enums");
    if (wanted[TRAIT_WCHAR_SIZE] != present[TRAIT_WCHAR_SIZE] ||
        wanted[TRAIT_WCHAR_IS_SIGNED] != present[TRAIT_WCHAR_IS_SIGNED]) {
        add_flag(study, "-Xclang");
        add_flag(study, wanted[TRAIT_WCHAR_SIZE] == 2 ? "-fwchar-type=short" : "-fwchar-type=int");
        add_flag(study, "-Xclang");
        add_flag(study, wanted[TRAIT_WCHAR_IS_SIGNED] ? "-fsigned-wchar" : "-fno-signed-wchar");
    }
    if (wanted[TRAIT_DOUBLE_SIZE] != present[TRAIT_DOUBLE_SIZE])
        add_flag(study, arena_format(study->arena, "-mdouble=%u", 8 * wanted[TRAIT_DOUBLE_SIZE]));
    if (wanted[TRAIT_LONG_DOUBLE_SIZE] != present[TRAIT_LONG_DOUBLE_SIZE]) {
        add_flag(study, "-Xclang");
        add_flag(study, wanted[TRAIT_LONG_DOUBLE_SIZE] == 8 ? "-mlong-double-64" : "-mlong-double-128");
    }
    if (wanted[TRAIT_BIT_FIELDS_SIZE] > present[TRAIT_BIT_FIELDS_SIZE])
        add_flag(study, "-mms-bitfields");
    return study->result.flags.count > before;
}

static const char *find_difference(const Study *study, const Probe *clang) {
    for (Trait trait = 0; trait < TRAIT_COUNT; trait++)
        if (study->compiler.traits[trait] != clang->traits[trait])
            return arena_format(study->arena, "%s is %u for '%s', but %u for Clang's target '%s'; %s",
                                trait_name(trait), study->compiler.traits[trait], study->name,
                                clang->traits[trait], clang->target ? clang->target : "", HOW_TO_STATE);
    return NULL;
}

// With a system root, Clang's own search is kept too: the user may have given it for Clang alone.
static void adopt_folders(Study *study) {
    if (!has_word(study->model_flags, "--sysroot"))
        add_flag(study, "-nostdlibinc");
    for (size_t i = 0; i < study->compiler.folders.count; i++) {
        add_flag(study, "-idirafter");
        add_flag(study, study->compiler.folders.items[i]);
    }
}

// Without a C library, the compiler's <stdint.h> gives the types, and GCC's fast ones are wider than Clang's.
static void adopt_freestanding_integers(Study *study, const Probe *clang) {
    const char *is_hosted = macro_value(&study->compiler, "__STDC_HOSTED__");
    if (!is_hosted || strcmp(is_hosted, "0") != 0 || !study->compiler.own_folder || !clang->own_folder)
        return;
    const char *header = path_join(study->arena, study->compiler.own_folder, "stdint-gcc.h");
    if (access(header, R_OK) != 0)
        return;
    const char *pair = arena_format(study->arena, "%s/stdint.h;%s", clang->own_folder, header);
    append_words(study->arena, &study->result.flags,
                 (const char *[]){"-Xclang", "-remap-file", "-Xclang", pair}, 4);
}

// These return NULL, or why Clang cannot stand for the compiler.
static const char *follow_answers(Study *study, Probe clang) {
    if (adopt_traits(study, clang.traits)) {
        Probe adjusted = ask_clang(study);
        clang = adjusted.failure ? clang : adjusted;
    }
    adopt_macros(study->arena, &study->compiler, &clang, &study->result.flags);
    adopt_folders(study);
    adopt_freestanding_integers(study, &clang);
    return find_difference(study, &clang);
}

static bool is_default_abi(const char *flag, const Probe *clang) {
    bool is_wide = clang->traits[TRAIT_LONG_SIZE] == 8 && clang->traits[TRAIT_POINTER_SIZE] == 8;
    return matches_any("-mabi=call0 -mabi=windowed", flag) || (is_wide && matches_any("-mabi=lp64*", flag));
}

static const char *follow_name(Study *study, const Probe *clang) {
    for (size_t i = 0; i < clang->refused.count && !study->toolchains->stated_target; i++) {
        const char *flag = clang->refused.items[i];
        if (matches_any(LAYOUT_FLAGS, flag) && !is_default_abi(flag, clang))
            return arena_format(study->arena, "the data model of '%s' with '%s' is unknown (%s); %s",
                                study->name, flag, study->compiler.failure, HOW_TO_STATE);
    }
    assume(study,
           arena_format(study->arena,
                        "'%s' was not asked (%s): its data model, predefined macros and system headers "
                        "are taken to be those of Clang for %s.",
                        study->name, study->compiler.failure, clang->target ? clang->target : "the host"));
    return NULL;
}

// Only the file itself is converted, and only to UTF-8.
static void follow_charsets(Study *study) {
    const char *input = input_charset(study->model_flags), *output = execution_charset(study->model_flags);
    if (strcasecmp(input, output) == 0)
        return;
    add_flag(study, "-Werror=invalid-source-encoding");
    assume(study, arena_format(study->arena, "No literal%s changes when it is converted from %s to %s.",
                               strcmp(output, "UTF-8") == 0 ? " in a header" : "", input, output));
}

static bool has_excess_precision(const Study *study) {
    const char *method =
        study->compiler.failure ? NULL : macro_value(&study->compiler, "__FLT_EVAL_METHOD__");
    return method ? !matches_any("0 16", method)
                  : last_match(study->model_flags, "-mfpmath=*387* -mfpmath=both") != NULL;
}

static void follow_dialect(Study *study) {
    follow_charsets(study);
    if (has_excess_precision(study))
        assume(study, "No check depends on the excess precision with which the compiler evaluates "
                      "floating-point expressions.");
    if (study->is_clang)
        return;
    add_flag(study, "-include");
    add_flag(study, "ai-gcc.h");
    assume(study, "No check depends on the order in which the arguments of a call, or the operands of an "
                  "operator, are evaluated: the analysis follows Clang's order.");
    assume(study,
           "No check depends on _FORTIFY_SOURCE, on the answers of __has_builtin and its like, or on the "
           "compiler's own headers, such as <stdatomic.h>: the analysis has Clang's.");
}

static const char *study_compiler(Study *study) {
    Arena *arena = study->arena;
    study->compiler = ask_compiler(study);
    study->is_clang = study->compiler.failure ? is_named_clang(study->name)
                                              : macro_value(&study->compiler, "__clang__") != NULL;
    const char *target = choose_target(study), *failure = study->compiler.failure;
    if (!target)
        return arena_format(arena, "the data model of '%s' is unknown (%s); %s", study->name,
                            failure ? failure : "it names no target", HOW_TO_STATE);
    bool has_stand_in =
        select_target(arena, target, !study->is_clang, study->model_flags, &study->result.flags);
    if (has_stand_in)
        assume(study, arena_format(arena, "Clang lacks %s, so a target with the same data model stands in.",
                                   target));
    if (!failure)
        adopt_standard(study);
    Probe clang = ask_clang(study);
    // A Clang that cannot run at all is reported when it is to compile.
    if (clang.failure && (clang.target || target[0]))
        return arena_format(arena, "Clang cannot stand for '%s' with the target '%s' (%s); %s", study->name,
                            target, clang.failure, HOW_TO_STATE);
    study->result.target = has_stand_in ? target : clang.target;
    if (!failure && states_other_width(study, &clang))
        study->compiler.failure = failure = OTHER_TARGET;
    const char *problem = failure ? follow_name(study, &clang) : follow_answers(study, clang);
    follow_dialect(study);
    return problem;
}

static const char *locate(Arena *arena, const char *program) {
    const char *search_path = getenv("PATH");
    char *rest = strchr(program, '/') || !search_path ? NULL : arena_format(arena, "%s", search_path);
    for (const char *folder; (folder = strsep(&rest, ":"));)
        if (access(path_join(arena, folder, program), X_OK) == 0)
            return path_resolved(arena, path_join(arena, folder, program));
    return path_resolved(arena, program);
}

// The Clang that analyses needs no questions, unless its name or the user gives it another target.
static bool is_own_clang(const Study *study) {
    const char *named = target_in_name(study->arena, study->name);
    return named && !named[0] && !study->toolchains->stated_target &&
           strcmp(locate(study->arena, study->program), locate(study->arena, study->toolchains->clang)) == 0;
}

static void work_out(Study *study) {
    if (!is_own_clang(study)) {
        study->result.problem = study_compiler(study);
    } else if (study->flag_target) {
        study->result.target = study->flag_target;
        add_flag(study, arena_format(study->arena, "--target=%s", study->flag_target));
    }
}

static bool has_key(const void *study, const void *key) {
    return strcmp(((const Study *)study)->key, key) == 0;
}

const Toolchain *find_toolchain(Arena *arena, Toolchains *toolchains, const char *directory,
                                const Translation *command) {
    const char *program = command->compiler;
    program = strchr(program, '/') ? path_join(arena, directory, program) : program;
    const char *key = arena_format(arena, "%s\n%s\n%s", program, command->target ? command->target : "",
                                   join_words(arena, command->model_flags.items, command->model_flags.count));
    uint64_t hash = hash_string(HASH_START, key);
    Study *study = table_find(&toolchains->known, hash, has_key, key);
    if (study)
        return &study->result;
    study = ARENA_NEW(arena, Study, 1);
    *study = (Study){.arena = arena,
                     .toolchains = toolchains,
                     .key = key,
                     .program = program,
                     .name = path_base_name(program),
                     .flag_target = command->target,
                     .model_flags = command->model_flags};
    work_out(study);
    table_insert(arena, &toolchains->known, hash, study);
    return &study->result;
}
