// Pairs the parameters of a declaration with the arguments of its function in the IR.
#ifndef AI_PLUGIN_HOSTS_CLANG_ARGUMENTS_H
#define AI_PLUGIN_HOSTS_CLANG_ARGUMENTS_H

#include <clang/AST/Decl.h>
#include <clang/CodeGen/ModuleBuilder.h>
#include <llvm/IR/Function.h>

// For each parameter, the argument of the IR that is all of it, or null. The calling convention may add,
// split and drop arguments.
using Arguments = llvm::SmallVector<llvm::Argument *>;

// Empty if the declaration does not fit the function.
Arguments find_arguments(clang::CodeGenerator &generator, const clang::FunctionDecl &source,
                         llvm::Function &function);
// Whether the argument that was found for a parameter is the address of a copy.
bool is_passed_in_memory(clang::CodeGenerator &generator, const clang::FunctionDecl &source,
                         unsigned parameter);
// The type of a parameter like `int a[static 4]`, or null.
const clang::ArrayType *static_array(const clang::ParmVarDecl *parameter);

#endif
