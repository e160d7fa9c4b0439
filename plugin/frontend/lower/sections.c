// What the name of a section says about what lies in it.
#include "plugin/frontend/lower/lowering.h"

#include <string.h>
#include <strings.h>

// A name like `.data.rel` belongs to `.data`.
static bool belongs_to(const char *section, const char *const *kinds, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(kinds[i]);
        if (strncmp(section, kinds[i], length) == 0 && (!section[length] || strchr(".,", section[length])))
            return true;
    }
    return false;
}

// Such memory keeps what an earlier run, or another program, has left in it.
static bool outlasts_reset(const char *section) {
    static const char *const words[] = {"noinit", "no_init",   "uninit", "noload", "nozero", "persist",
                                        "retain", "retention", "backup", "bkp",    "eeprom", "nvram"};
    for (; *section; section++)
        for (size_t i = 0; i < COUNT_OF(words); i++)
            if (strncasecmp(section, words[i], strlen(words[i])) == 0)
                return true;
    return false;
}

bool is_in_section(LLVMValueRef global) {
    static const char *const ordinary[] = {".data",          ".bss",          ".rodata",       ".text",
                                           ".sdata",         ".sbss",         ".srodata",      ".tdata",
                                           ".tbss",          ".rdata",        "__DATA,__data", "__DATA,__bss",
                                           "__TEXT,__const", "__TEXT,__text", "llvm.metadata"};
    const char *section = LLVMGetSection(global);
    // Linker scripts take names like `.bss.noinit` out of their kind.
    return section && *section &&
           (!belongs_to(section, ordinary, COUNT_OF(ordinary)) || outlasts_reset(section));
}

bool may_stay_uninitialised(LLVMValueRef global) {
    return is_in_section(global) &&
           (LLVMIsNull(LLVMGetInitializer(global)) ||
            (!LLVMIsGlobalConstant(global) && outlasts_reset(LLVMGetSection(global))));
}
