// Makes a program test the claims of the analysis as it runs.
#ifndef AI_PLUGIN_HOSTS_AUDIT_AUDIT_H
#define AI_PLUGIN_HOSTS_AUDIT_AUDIT_H

#include "plugin/engine/core/claims.h"

#include <llvm-c/Types.h>

// Files of bitcode that become part of the program without being analysed.
typedef struct {
    const char *const *paths;
    size_t count;
} AuditCallers;

// Each returns NULL, or why the module cannot be audited.

// The module is the one that was lowered to the program, whose handles are void afterwards.
const char *audit_claims(Arena *arena, LLVMModuleRef module, const Program *program, const Claims *claims);
// The module has all analysed files, with their claims. It then needs only the library in runtime/audit.
const char *audit_objects(Arena *arena, LLVMModuleRef module, AuditCallers callers);

#endif
