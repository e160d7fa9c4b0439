// Describes a pointer with static storage as a record with one member, so that it can have invariants.
#ifndef AI_PLUGIN_HOSTS_CLANG_VARIABLES_H
#define AI_PLUGIN_HOSTS_CLANG_VARIABLES_H

#include "plugin/hosts/clang/records.h"

// Does nothing unless it is a plain pointer that may change.
void describe_variable(llvm::GlobalVariable &global, const clang::VarDecl &source, RecordTable &records);

#endif
