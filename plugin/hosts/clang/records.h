// Describes the source's types in metadata, in the forms of plugin/frontend/lower/marks.h.
#ifndef AI_PLUGIN_HOSTS_CLANG_RECORDS_H
#define AI_PLUGIN_HOSTS_CLANG_RECORDS_H

#include "plugin/hosts/clang/stated.h"

#include <clang/AST/TypeOrdering.h>
#include <clang/CodeGen/ModuleBuilder.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/IR/Module.h>

using FieldSet = llvm::SetVector<const clang::FieldDecl *>;

// The definition of the record that a type is, or is an array of; or null.
const clang::RecordDecl *record_in(clang::QualType type);
// Without its qualifiers, and the same in every file.
std::string spell(const clang::ASTContext &ast, clang::QualType type);
SourceKind kind_of(const clang::ASTContext &ast, clang::QualType type);
// In bytes; 0 unless it is fixed.
int64_t size_of(const clang::ASTContext &ast, clang::QualType type);
int64_t size_of(const clang::RecordDecl *record);
int64_t offset_of(const clang::FieldDecl *field);

// The records that the module's metadata refers to.
class RecordTable {
    clang::ASTContext &ast;
    clang::CodeGenerator &generator;
    llvm::LLVMContext &context;
    llvm::MapVector<const clang::RecordDecl *, uint64_t> keys;
    llvm::StringMap<llvm::SmallVector<const clang::RecordDecl *, 1>> unconverted; // by their names in IR
    llvm::DenseMap<const llvm::Type *, const clang::RecordDecl *> converted;
    llvm::DenseMap<clang::QualType, llvm::MDNode *> types;

    uint64_t key_of(const clang::RecordDecl *record);
    void convert(llvm::SmallVectorImpl<const clang::RecordDecl *> &records);
    llvm::MDNode *describe(const clang::RecordDecl *record, const FieldSet &addressed, SizeReader &sizes);

  public:
    RecordTable(clang::ASTContext &ast, clang::CodeGenerator &generator,
                llvm::ArrayRef<const clang::RecordDecl *> definitions);

    // The record that a type of the IR stands for, or is an array of; or null.
    const clang::RecordDecl *record_of(llvm::Type *type);

    llvm::Metadata *number(int64_t value) const;
    llvm::Metadata *text(llvm::StringRef value) const;
    llvm::MDNode *list(llvm::ArrayRef<llvm::Metadata *> items) const;
    // These two add the records that they mention to the table. Both take null.
    llvm::Metadata *key(const clang::RecordDecl *record);
    llvm::MDNode *type(clang::QualType type);
    llvm::MDNode *stated(const StatedSize &size) const;

    // With the records that they embed or point to.
    void write(const FieldSet &addressed, SizeReader &sizes);
};

#endif
