// From positions in the IR, which follow #line directives, back to the text that Clang read.
#ifndef AI_PLUGIN_HOSTS_CLANG_LOCATOR_H
#define AI_PLUGIN_HOSTS_CLANG_LOCATOR_H

#include <clang/Basic/SourceManager.h>
#include <llvm/ADT/StringMap.h>

extern "C" {
#include "plugin/program/cfa/source.h"
}

class Locator {
  public:
    explicit Locator(const clang::SourceManager &sources) : sources(sources) {}
    // Invalid if there is no such place.
    clang::SourceLocation locate(Position position);

  private:
    struct Line {
        clang::SourceLocation start;
        llvm::StringRef text;
    };

    // All that goes by one name.
    struct NamedFile {
        clang::FileID plain; // a file without #line directives
        llvm::DenseMap<uint64_t, llvm::SmallVector<Line, 1>> renumbered_lines;
    };

    const clang::SourceManager &sources;
    llvm::StringMap<NamedFile> files;
    llvm::DenseMap<clang::SourceLocation, size_t> line_lengths; // by start
    bool has_precompiled_files = false;

    NamedFile &named(llvm::StringRef path);
    void add_file(const clang::SrcMgr::SLocEntry &entry);
    clang::SourceLocation search(Position position);
};

#endif
