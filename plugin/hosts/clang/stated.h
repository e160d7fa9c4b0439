// Reads what declarations state of the sizes of buffers.
#ifndef AI_PLUGIN_HOSTS_CLANG_STATED_H
#define AI_PLUGIN_HOSTS_CLANG_STATED_H

#include <clang/AST/Decl.h>
#include <clang/Lex/Preprocessor.h>

extern "C" {
#include "plugin/program/cfa/layout.h"
}

class SizeReader {
    clang::Preprocessor &preprocessor;

    void read_macros(const clang::Decl &owner, clang::QualType type,
                     llvm::ArrayRef<const clang::ValueDecl *> counters, StatedSize &size);
    void read_declaration(const clang::FunctionDecl &function, llvm::MutableArrayRef<StatedSize> sizes);

  public:
    std::string problem; // the first misuse of a macro of ai.h, with its position

    explicit SizeReader(clang::Preprocessor &preprocessor) : preprocessor(preprocessor) {}

    // The counter is a member of the same record, from 1.
    StatedSize size_of(const clang::FieldDecl *field);
    // Of each parameter and then of the result, by all declarations. Counters are the source's parameters.
    llvm::SmallVector<StatedSize> sizes_of(const clang::FunctionDecl &function);
};

#endif
