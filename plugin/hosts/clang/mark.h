// In C, since the lowering's headers are not C++.
#ifndef AI_PLUGIN_HOSTS_CLANG_MARK_H
#define AI_PLUGIN_HOSTS_CLANG_MARK_H

#include <llvm-c/Types.h>

// Tells the lowering that the module has UBSan's checks.
void mark_as_instrumented(LLVMModuleRef module);

#endif
