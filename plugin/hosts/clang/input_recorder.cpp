#include "plugin/hosts/clang/input_recorder.h"

#include <clang/Basic/FileManager.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Lex/HeaderSearchOptions.h>
#include <clang/Lex/Preprocessor.h>
#include <clang/Lex/PreprocessorOptions.h>
#include <llvm/Support/Path.h>

using namespace clang;

// The options, unlike the search path made from them, also have the folders that do not exist yet.
InputRecorder::InputRecorder(CompilerInstance &compiler, StringRef source) : compiler(compiler) {
    for (const HeaderSearchOptions::Entry &entry : compiler.getHeaderSearchOpts().UserEntries)
        add_path(INPUT_FOLDER, entry.Path);
    for (const std::string &folder : compiler.getPreprocessorOpts().EmbedEntries)
        add_path(INPUT_FOLDER, folder);
    add_path(INPUT_FILE, source);
}

InputRecorder *InputRecorder::attach(CompilerInstance &compiler, StringRef source) {
    auto owned = std::make_unique<InputRecorder>(compiler, source);
    InputRecorder *recorder = owned.get();
    compiler.getPreprocessor().addPPCallbacks(std::move(owned));
    return recorder;
}

void InputRecorder::watch_tokens() {
    compiler.getPreprocessor().setTokenWatcher([this](const Token &token) {
        if (token.is(tok::kw___builtin_FILE))
            add(INPUT_PLACE, "");
    });
}

// The path that `assert` prints bears on no check.
void InputRecorder::MacroExpands(const Token &name, const MacroDefinition &definition, SourceRange,
                                 const MacroArgs *) {
    if (!definition.getMacroInfo() || !definition.getMacroInfo()->isBuiltinMacro())
        return;
    StringRef word = name.getIdentifierInfo()->getName();
    if (word == "__DATE__" || word == "__TIME__" || word == "__TIMESTAMP__")
        add(INPUT_CLOCK, "");
    if (word != "__FILE__" && word != "__BASE_FILE__")
        return;
    const SourceManager &sources = compiler.getSourceManager();
    SourceLocation spelling = sources.getSpellingLoc(name.getLocation());
    if (!sources.isInSystemHeader(spelling) ||
        llvm::sys::path::filename(sources.getFilename(spelling)) != "assert.h")
        add(INPUT_PLACE, "");
}

void InputRecorder::add(char kind, StringRef name) {
    std::string record = kind + name.str() + '\0';
    if (seen.insert(record).second)
        records += record;
}

void InputRecorder::add_path(char kind, const Twine &path) {
    SmallString<256> absolute;
    path.toVector(absolute);
    compiler.getFileManager().makeAbsolutePath(absolute);
    add(kind, absolute);
}

// A name in quotes is first sought beside the file that has it, or for -include in the working directory.
void InputRecorder::add_search(SourceLocation place, StringRef name, bool is_angled,
                               OptionalFileEntryRef file) {
    add(INPUT_HEADER, name);
    if (llvm::sys::path::is_absolute(name))
        add(INPUT_PLACE, "");
    if (file)
        add_path(INPUT_FILE, file->getName());
    if (is_angled)
        return;
    const SourceManager &sources = compiler.getSourceManager();
    OptionalFileEntryRef includer =
        sources.getFileEntryRefForID(sources.getFileID(sources.getExpansionLoc(place)));
    add_path(INPUT_FILE, (includer ? includer->getDir().getName() : ".") + "/" + name);
}
