// Attaches to the instructions that access memory the members and records that they access.
#ifndef AI_PLUGIN_HOSTS_CLANG_ACCESSES_H
#define AI_PLUGIN_HOSTS_CLANG_ACCESSES_H

#include "plugin/hosts/clang/signatures.h"
#include "plugin/hosts/clang/tracers.h"

// The tracers must still be in the module. Adds the members that it sees used in other ways to `addressed`.
void describe_accesses(llvm::Module &module, const Tracers &tracers, const RecordStorage &storage,
                       RecordTable &records, FieldSet &addressed);

#endif
