#include "plugin/hosts/opt/host.h"

#include "plugin/hosts/session/session.h"

#include <limits.h>
#include <llvm-c/Core.h>
#include <llvm-c/DebugInfo.h>
#include <unistd.h>

typedef struct {
    LLVMModuleRef original, copy;
} Modules;

static HostModule copy_module(void *context, RuleSet rules) {
    (void)rules;
    Modules *modules = context;
    modules->copy = LLVMCloneModule(modules->original);
    return (HostModule){.module = modules->copy};
}

// The directory in which the compiler ran, of `*length` bytes; empty without debug info.
static const char *compilation_directory(LLVMModuleRef module, unsigned *length) {
    static const char UNITS[] = "llvm.dbg.cu";
    *length = 0;
    if (LLVMGetNamedMetadataNumOperands(module, UNITS) != 1)
        return "";
    LLVMValueRef unit;
    LLVMGetNamedMetadataOperands(module, UNITS, &unit);
    LLVMMetadataRef file = LLVMDIScopeGetFile(LLVMValueAsMetadata(unit));
    return file ? LLVMDIFileGetDirectory(file, length) : "";
}

// The C file that the IR came from, or `fallback` if it is not there.
static const char *find_source(LLVMModuleRef module, char path[PATH_MAX], const char *fallback) {
    size_t name_length;
    const char *name = LLVMGetSourceFileName(module, &name_length);
    unsigned length;
    const char *directory = compilation_directory(module, &length);
    if (length && name[0] != '/' &&
        snprintf(path, PATH_MAX, "%.*s/%s", (int)length, directory, name) < PATH_MAX)
        name = path;
    return access(name, F_OK) == 0 ? name : fallback;
}

const char *check_ir_module(LLVMModuleRef module, const char *const *arguments, size_t count) {
    size_t length;
    const char *ir_path = LLVMGetModuleIdentifier(module, &length);
    char source[PATH_MAX];
    Modules modules = {.original = module};
    // There is no build to protect here: whoever runs the pass wants nothing but its result.
    SessionOutcome outcome = run_session(&(Host){.source = find_source(module, source, ir_path),
                                                 .output = ir_path,
                                                 .arguments = arguments,
                                                 .argument_count = count,
                                                 .is_strict = true,
                                                 .context = &modules,
                                                 .make_module = copy_module});
    if (modules.copy)
        LLVMDisposeModule(modules.copy);
    return outcome.failure;
}
