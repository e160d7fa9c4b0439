// Part of libai.so, which must not refer to Clang's symbols, since opt lacks them. Where the process has
// them, this opens the library beside it that registers the Clang action.
#include "plugin/hosts/opt/version.h"
#include "plugin/support/launcher.h"

#include <dlfcn.h>
#include <limits.h>
#include <llvm/Config/llvm-config.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char CLANG_SYMBOL[] = "_ZN5clang15PluginASTAction6anchorEv";
static const char COMPANION[] = "libai-clang.so";

// Returns NULL, or the cause of the failure.
static const char *open_companion(void) {
    Dl_info self;
    char path[PATH_MAX + sizeof COMPANION];
    if (!dladdr(COMPANION, &self) || !realpath(self.dli_fname, path))
        return "cannot find the directory of libai.so";
    memcpy(strrchr(path, '/') + 1, COMPANION, sizeof COMPANION);
    // Binding now turns a symbol that this Clang lacks into a message rather than a crash.
    return dlopen(path, RTLD_NOW | RTLD_LOCAL) ? NULL : dlerror();
}

static void warn_of_version(unsigned loaded) {
    char name[32] = "another version";
    if (loaded)
        (void)snprintf(name, sizeof name, "LLVM %u", loaded);
    (void)fprintf(
        stderr,
        "warning: ai-check: nothing will be checked: libai.so was built for LLVM %d, but this is %s; "
        "use clang-%d or opt-%d\n",
        LLVM_VERSION_MAJOR, name, LLVM_VERSION_MAJOR, LLVM_VERSION_MAJOR);
}

// The C library gives a constructor the arguments of `main`.
__attribute__((constructor)) static void attach_to_clang(int count, char **arguments) {
    if (loaded_llvm_version() != LLVM_VERSION_MAJOR) {
        warn_of_version(loaded_llvm_version());
        return;
    }
    if (count > 0 && is_ccache_lookup(arguments)) {
        (void)fputs("ai-check: this compile must not be cached, since a hit would skip the check\n", stderr);
        _exit(EXIT_FAILURE);
    }
    const char *failure = dlsym(RTLD_DEFAULT, CLANG_SYMBOL) ? open_companion() : NULL;
    if (failure)
        (void)fprintf(stderr, "warning: ai-check: nothing will be checked: %s\n", failure);
}
