// Makes Clang show in its IR which members and records the code accesses, and takes the traces out again.
#ifndef AI_PLUGIN_HOSTS_CLANG_TRACERS_H
#define AI_PLUGIN_HOSTS_CLANG_TRACERS_H

#include "plugin/hosts/clang/records.h"
#include "plugin/hosts/clang/undo.h"

#include <clang/AST/Decl.h>
#include <llvm/IR/Module.h>

struct TracedRecords {
    const clang::RecordDecl *target, *source; // either may be null
};

// A tracer is a call that returns its first argument. One kind is passed the address of each member that is
// selected. The other is passed the pointer in a `*p` that copies a record, or the length of a call like
// `memcpy`.
struct Tracers {
    std::vector<const clang::RecordDecl *> records; // all that are defined
    std::vector<const clang::FieldDecl *> fields;   // by the numbers of their tracers
    std::vector<TracedRecords> copies;              // likewise
    FieldSet addressed;                             // whose addresses the source takes

    // Null unless the value is a tracer of that kind.
    const clang::FieldDecl *field_of(const llvm::Value *value) const;
    const TracedRecords *copy_of(const llvm::Value *value) const;
};

Tracers plant_tracers(clang::ASTContext &ast, llvm::ArrayRef<clang::Decl *> declarations, Undo &undo);
// Leaves the code that Clang would have generated without them.
void remove_tracers(llvm::Module &module, const Tracers &tracers);

#endif
