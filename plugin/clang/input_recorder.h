// Notes what the preprocessor reads and looks for, so that the ai-check command can cache a result.
#ifndef AI_PLUGIN_CLANG_INPUT_RECORDER_H
#define AI_PLUGIN_CLANG_INPUT_RECORDER_H

#include <clang/Frontend/CompilerInstance.h>
#include <clang/Lex/PPCallbacks.h>
#include <llvm/ADT/StringSet.h>

class InputRecorder : public clang::PPCallbacks {
  public:
    InputRecorder(clang::CompilerInstance &compiler, llvm::StringRef source);

    // In the form that export.h describes.
    const std::string &inputs() const {
        return records;
    }

    void InclusionDirective(clang::SourceLocation place, const clang::Token &, llvm::StringRef name,
                            bool is_angled, clang::CharSourceRange, clang::OptionalFileEntryRef file,
                            llvm::StringRef, llvm::StringRef, const clang::Module *, bool,
                            clang::SrcMgr::CharacteristicKind) override {
        add_search(place, name, is_angled, file);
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
