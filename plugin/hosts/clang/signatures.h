// Attaches the source's types to the functions and variables of the IR.
#ifndef AI_PLUGIN_HOSTS_CLANG_SIGNATURES_H
#define AI_PLUGIN_HOSTS_CLANG_SIGNATURES_H

#include "plugin/hosts/clang/records.h"

// The globals, and the arguments that stand for structs in memory, with the records that they hold.
using RecordStorage = llvm::DenseMap<const llvm::Value *, const clang::RecordDecl *>;

RecordStorage describe_declarations(clang::CodeGenerator &generator,
                                    llvm::ArrayRef<clang::Decl *> declarations, RecordTable &records,
                                    SizeReader &sizes);

#endif
