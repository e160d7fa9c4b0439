// Code that is not analysed, but whose variables are tracked, so that clauses can be tested against them.
#include "plugin/hosts/audit/auditor.h"

#include <llvm-c/BitReader.h>
#include <llvm-c/Linker.h>
#include <stdio.h>

enum { CAUSE_SIZE = 512 };

// Without a handler, LLVM exits at an error.
static void note_cause(LLVMDiagnosticInfoRef diagnostic, void *cause) {
    if (LLVMGetDiagInfoSeverity(diagnostic) != LLVMDSError)
        return;
    char *text = LLVMGetDiagInfoDescription(diagnostic);
    (void)snprintf(cause, CAUSE_SIZE, "%s", text);
    LLVMDisposeMessage(text);
}

static bool link_file(const Auditor *auditor, const char *path, char *cause) {
    LLVMMemoryBufferRef buffer = NULL;
    char *message = NULL;
    if (LLVMCreateMemoryBufferWithContentsOfFile(path, &buffer, &message)) {
        (void)snprintf(cause, CAUSE_SIZE, "%s", message);
        LLVMDisposeMessage(message);
        return false;
    }
    LLVMModuleRef module = NULL;
    bool has_failed = LLVMParseBitcodeInContext2(auditor->context, buffer, &module);
    LLVMDisposeMemoryBuffer(buffer);
    return !has_failed && !LLVMLinkModules2(auditor->module, module);
}

const char *link_caller(const Auditor *auditor, const char *path) {
    char cause[CAUSE_SIZE] = "";
    LLVMDiagnosticHandler handler = LLVMContextGetDiagnosticHandler(auditor->context);
    void *context = LLVMContextGetDiagnosticContext(auditor->context);
    LLVMContextSetDiagnosticHandler(auditor->context, note_cause, cause);
    bool has_linked = link_file(auditor, path, cause);
    LLVMContextSetDiagnosticHandler(auditor->context, handler, context);
    return has_linked ? NULL : arena_format(auditor->arena, "cannot link '%s': %s", path, cause);
}
