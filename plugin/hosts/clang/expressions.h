// Rewrites expressions so that Clang generates the checks that the source has: no fewer, and no others.
#ifndef AI_PLUGIN_HOSTS_CLANG_EXPRESSIONS_H
#define AI_PLUGIN_HOSTS_CLANG_EXPRESSIONS_H

#include "plugin/hosts/clang/undo.h"

#include <clang/AST/Decl.h>

// Static initialisers have no code. Returns a new function that repeats their faulty operations, or null.
clang::FunctionDecl *rewrite_expressions(clang::ASTContext &ast, llvm::ArrayRef<clang::Decl *> declarations,
                                         Undo &undo);

#endif
