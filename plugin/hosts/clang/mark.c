#include "plugin/hosts/clang/mark.h"

#include "plugin/frontend/lower/lower.h"

#include <llvm-c/Core.h>

void mark_as_instrumented(LLVMModuleRef module) {
    LLVMContextRef context = LLVMGetModuleContext(module);
    LLVMAddNamedMetadataOperand(module, LOWER_INSTRUMENTED_MARK,
                                LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, NULL, 0)));
}
