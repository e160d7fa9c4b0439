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

// The module is the one that was lowered to the program, whose handles are void afterwards. It then needs
// only the library in runtime/audit. Returns NULL, or why it cannot be audited.
const char *audit_module(Arena *arena, LLVMModuleRef module, const Program *program, const Claims *claims,
                         AuditCallers callers);

#endif
