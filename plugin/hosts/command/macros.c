#include "plugin/hosts/command/macros.h"

#include "plugin/hosts/command/words.h"

#include <string.h>

// These describe types and features of the front end that reads the code, and that is Clang's. The version
// macros have a flag of their own.
static const char OF_THE_FRONT_END[] =
    "__clang* __llvm__ __GNUC* __has_* __STDC_VERSION__ __STDC_UTF_* __STDC_EMBED_* __SIZE_TYPE__ "
    "__PTRDIFF_TYPE__ __WCHAR_TYPE__ __CHAR*_TYPE__ __FLT* __DBL* __LDBL* __BFLT* __DEC* __*FRACT_* "
    "__*ACCUM_* "
    "__*_[FI]BIT__ __SIZEOF_FLOAT*__ __FLOAT128__ __GCC_ATOMIC_* __ATOMIC_* __GXX_* __BITINT_*";
// Clang's own headers need these, which GCC lacks.
static const char FOR_CLANG_HEADERS[] =
    "__*INT* __*_FMT?__ __*_WIDTH__ __CLANG_* __MEMORY_SCOPE_* __OPENCL_* __FPCLASS_* __*_MAX__";

static size_t name_length(const char *macro) {
    return strcspn(macro, " (");
}

static const char *find_macro(const Probe *probe, const char *macro) {
    size_t length = name_length(macro);
    for (size_t i = 0; i < probe->macros.count; i++)
        if (strncmp(probe->macros.items[i], macro, length) == 0 &&
            name_length(probe->macros.items[i]) == length)
            return probe->macros.items[i];
    return NULL;
}

static const char *value_of(const char *macro) {
    const char *end = macro + strcspn(macro, " ");
    return *end ? end + 1 : end;
}

const char *macro_value(const Probe *probe, const char *name) {
    const char *macro = find_macro(probe, name);
    return macro ? value_of(macro) : NULL;
}

static void adopt_gcc_version(Arena *arena, const Probe *compiler, Strings *flags) {
    const char *major = macro_value(compiler, "__GNUC__"), *minor = macro_value(compiler, "__GNUC_MINOR__");
    const char *patch = macro_value(compiler, "__GNUC_PATCHLEVEL__");
    if (major && minor && patch && !macro_value(compiler, "__clang__"))
        VECTOR_PUSH(arena, *flags, arena_format(arena, "-fgnuc-version=%s.%s.%s", major, minor, patch));
}

void adopt_macros(Arena *arena, const Probe *compiler, const Probe *clang, Strings *flags) {
    adopt_gcc_version(arena, compiler, flags);
    for (size_t i = 0; i < clang->macros.count; i++) {
        const char *name = arena_string(arena, clang->macros.items[i], name_length(clang->macros.items[i]));
        if (!find_macro(compiler, name) && !matches_any(OF_THE_FRONT_END, name) &&
            !matches_any(FOR_CLANG_HEADERS, name))
            VECTOR_PUSH(arena, *flags, arena_format(arena, "-U%s", name));
    }
    for (size_t i = 0; i < compiler->macros.count; i++) {
        const char *macro = compiler->macros.items[i], *own = find_macro(clang, macro);
        const char *name = arena_string(arena, macro, name_length(macro));
        bool is_adopted = !matches_any(OF_THE_FRONT_END, name) ||
                          (own && matches_any("__clang_m*or__ __clang_patchlevel__", name));
        if (is_adopted && (!own || strcmp(own, macro) != 0))
            VECTOR_PUSH(arena, *flags,
                        arena_format(arena, "-D%.*s=%s", (int)strcspn(macro, " "), macro, value_of(macro)));
    }
}

const char *gcc_version_flag(Strings flags) {
    // We add this flag only together with ai-gcc.h. Without that header, the build itself gave it.
    return has_word(flags, "ai-gcc.h") ? last_match(flags, "-fgnuc-version=*") : NULL;
}

const char *drop_gcc_version(Arena *arena, Strings *flags) {
    const char *version = gcc_version_flag(*flags);
    Strings given = *flags;
    *flags = (Strings){0};
    for (size_t i = 0; i < given.count; i++)
        if (given.items[i] != version)
            VECTOR_PUSH(arena, *flags, given.items[i]);
    return version;
}
