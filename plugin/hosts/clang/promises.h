// Tells the IR what declarations promise about their parameters.
#ifndef AI_PLUGIN_HOSTS_CLANG_PROMISES_H
#define AI_PLUGIN_HOSTS_CLANG_PROMISES_H

#include <clang/AST/Decl.h>
#include <clang/CodeGen/ModuleBuilder.h>

// Clang tells of `nonnull` and `[static 4]` only where it generates the body, and never of `[static n]`.
void mark_promises(clang::CodeGenerator &generator, llvm::ArrayRef<clang::Decl *> declarations);

#endif
