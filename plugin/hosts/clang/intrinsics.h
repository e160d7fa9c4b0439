// Moves the code of headers like immintrin.h and arm_neon.h to where the user calls it.
#ifndef AI_PLUGIN_HOSTS_CLANG_INTRINSICS_H
#define AI_PLUGIN_HOSTS_CLANG_INTRINSICS_H

#include <llvm/IR/Function.h>

// Inlines each function at the position of each call, and deletes it if no use is left.
void inline_intrinsics(llvm::ArrayRef<llvm::Function *> functions);

#endif
