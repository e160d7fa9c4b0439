// Reads what declarations state of the sizes of buffers.
#ifndef AI_PLUGIN_HOSTS_CLANG_STATED_H
#define AI_PLUGIN_HOSTS_CLANG_STATED_H

#include <clang/AST/Decl.h>

extern "C" {
#include "plugin/program/cfa/layout.h"
}

// The counter is a member of the same record, from 1.
StatedSize stated_size(const clang::FieldDecl *field);
// Of each parameter and then of the result, by all declarations. Counters are the source's parameters.
llvm::SmallVector<StatedSize> stated_sizes(const clang::FunctionDecl &function);

#endif
