#include "plugin/hosts/command/targets.h"

#include "plugin/hosts/command/words.h"

#include <string.h>

static const char HOST_COMPILERS[] = "cc gcc clang gcc-[0-9]* clang-[0-9]* c89 c99 c89-gcc c99-gcc musl-gcc "
                                     "musl-clang mpicc icc icx [gc]++ clang++ g++-[0-9]* clang++-[0-9]*";
static const char NEVER_ASKED[] = "sdcc* armcc* *.c";

// 32 bits, with 8-byte types aligned to 8, and registers that inline assembly may call "a".
static const char XTENSA[] = "--target=i386-unknown-none-elf -malign-double -mlong-double-64 -msse2 "
                             "-funsigned-char -U__i386__ -U__i386 -Ui386 -U__SSE__ -U__SSE2__ -U__MMX__ "
                             "-D__XTENSA__ -D__xtensa__ -D__XTENSA_EL__";

bool can_be_asked(const char *name) {
    return matches_any("*cc *cc-[0-9]* *gcc* *clang* c89 c99 icx *++ *++-[0-9]*", name) &&
           !matches_any(NEVER_ASKED, name);
}

bool is_named_clang(const char *name) {
    return matches_any("*clang* emcc emcc.* icx", name);
}

const char *target_in_name(Arena *arena, const char *name) {
    static const char *const ENDINGS[] = {"-gcc", "-clang", "-cc", "-g++", "-c++"};
    if (matches_any(HOST_COMPILERS, name))
        return "";
    if (matches_any("emcc emcc.*", name))
        return "wasm32-unknown-emscripten";
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        const char *end = strstr(name, ENDINGS[i]);
        const char *prefix = end ? arena_string(arena, name, (size_t)(end - name)) : "";
        if (matches_any("*-* avr msp430", prefix))
            return prefix;
    }
    return NULL;
}

static const char *family_of(const char *target) {
    static const char *const FAMILIES[] = {"aarch64* arm64*", "arm* thumb*", "x86_64* i?86*",
                                           "riscv*",          "mips*",       "powerpc* ppc*",
                                           "wasm*",           "avr*",        "msp430*"};
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        if (matches_any(FAMILIES[i], target))
            return FAMILIES[i];
    return NULL;
}

bool has_known_family(const char *target) {
    return family_of(target) != NULL;
}

bool are_related(const char *a, const char *b) {
    return family_of(a) && family_of(a) == family_of(b);
}

// One GCC for RISC-V serves both widths, whatever its name is.
static const char *riscv_target(Arena *arena, const char *target, Strings model_flags) {
    const char *choice = last_match(model_flags, "-march=rv* -mabi=*");
    bool is_wide = matches_any("-march=rv64* -mabi=lp64* riscv64*", choice ? choice : target);
    const char *system = matches_any("*-none-embed", target) ? "-none-elf" : target + strcspn(target, "-");
    return arena_format(arena, "riscv%s%s", is_wide ? "64" : "32", system);
}

// Clang gives an enum the size of an int on every ARM target.
static bool has_short_enums(const char *target, Strings model_flags) {
    return matches_any("arm*-eabi arm*-eabihf thumb*-eabi thumb*-eabihf", target) &&
           !matches_any("*linux* *bsd*", target) &&
           !last_match(model_flags, "-mabi=aapcs-linux -mabi=apcs-gnu -mabi=atpcs");
}

bool select_target(Arena *arena, const char *target, bool is_gcc, Strings model_flags, Strings *flags) {
    if (matches_any("xtensa*", target)) {
        (void)split_words(arena, text_of(XTENSA), QUOTING_SHELL, flags);
        if (!matches_any("*linux*", target))
            VECTOR_PUSH(arena, *flags, "-fshort-wchar");
        return true;
    }
    if (is_gcc && matches_any("riscv-* riscv32-* riscv64-*", target))
        target = riscv_target(arena, target, model_flags);
    if (target[0])
        VECTOR_PUSH(arena, *flags, arena_format(arena, "--target=%s", target));
    if (is_gcc && has_short_enums(target, model_flags))
        VECTOR_PUSH(arena, *flags, "-fshort-enums");
    if (matches_any("*-emscripten", target))
        VECTOR_PUSH(arena, *flags, "-DEMSCRIPTEN");
    return false;
}
