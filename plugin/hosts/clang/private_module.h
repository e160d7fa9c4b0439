// IR for the analysis alone. Clang's own has already lost faults such as `1 / 0`, and differs with the flags.
#ifndef AI_PLUGIN_HOSTS_CLANG_PRIVATE_MODULE_H
#define AI_PLUGIN_HOSTS_CLANG_PRIVATE_MODULE_H

#include <clang/Frontend/CompilerInstance.h>
#include <llvm/IR/Module.h>

extern "C" {
#include "plugin/program/cfa/source.h"
}

// Unoptimised IR of the parsed translation unit, with debug info and with UBSan's checks for `rules`. Leaves
// the compiler as it was. Returns null, and the cause in `failure`, if Clang cannot generate the code.
std::unique_ptr<llvm::Module> generate_private_module(clang::CompilerInstance &compiler, RuleSet rules,
                                                      llvm::LLVMContext &context, std::string &failure);

#endif
