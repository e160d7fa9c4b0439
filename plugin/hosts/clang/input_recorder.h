// Notes what the preprocessor reads and looks for, so that the ai-check command can cache a result.
#ifndef AI_PLUGIN_HOSTS_CLANG_INPUT_RECORDER_H
#define AI_PLUGIN_HOSTS_CLANG_INPUT_RECORDER_H

#include <clang/Frontend/CompilerInstance.h>
#include <clang/Lex/PPCallbacks.h>
#include <llvm/ADT/StringSet.h>

extern "C" {
#include "plugin/hosts/session/export.h"
}

class InputRecorder : public clang::PPCallbacks {
  public:
    InputRecorder(clang::CompilerInstance &compiler, llvm::StringRef source);

    // The preprocessor owns the result.
    static InputRecorder *attach(clang::CompilerInstance &compiler, llvm::StringRef source);
    // Also notices __builtin_FILE. A preprocessor has just one watcher, so this is not for the user's
    // compile.
    void watch_tokens();

    // In the form that export.h describes.
    Text inputs() const {
        return {records.data(), records.size()};
    }

    void MacroExpands(const clang::Token &name, const clang::MacroDefinition &definition, clang::SourceRange,
                      const clang::MacroArgs *) override;

    void InclusionDirective(clang::SourceLocation place, const clang::Token &, llvm::StringRef name,
                            bool is_angled, clang::CharSourceRange, clang::OptionalFileEntryRef file,
                            llvm::StringRef, llvm::StringRef, const clang::Module *, bool,
                            clang::SrcMgr::CharacteristicKind kind) override {
        add_search(place, name, is_angled, file);
        if (file && !clang::SrcMgr::isSystem(kind))
            add_path(INPUT_OWN_HEADER, file->getName());
    }
    void HasInclude(clang::SourceLocation place, llvm::StringRef name, bool is_angled,
                    clang::OptionalFileEntryRef file, clang::SrcMgr::CharacteristicKind) override {
        add_search(place, name, is_angled, file);
    }
    void EmbedDirective(clang::SourceLocation place, llvm::StringRef name, bool is_angled,
                        clang::OptionalFileEntryRef file, const clang::LexEmbedParametersResult &) override {
        add_search(place, name, is_angled, file);
    }
    void HasEmbed(clang::SourceLocation place, llvm::StringRef name, bool is_angled,
                  clang::OptionalFileEntryRef file) override {
        add_search(place, name, is_angled, file);
    }

  private:
    clang::CompilerInstance &compiler;
    llvm::StringSet<> seen;
    std::string records;

    void add(char kind, llvm::StringRef name);
    void add_path(char kind, const llvm::Twine &path);
    void add_search(clang::SourceLocation place, llvm::StringRef name, bool is_angled,
                    clang::OptionalFileEntryRef file);
};

#endif
