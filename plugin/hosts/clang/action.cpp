// The entry point for Clang: an action that runs a session after the user's own compile.
#include "plugin/hosts/clang/input_recorder.h"
#include "plugin/hosts/clang/locator.h"
#include "plugin/hosts/clang/private_module.h"
#include "plugin/hosts/clang/versions.h"

#include <clang/AST/ASTConsumer.h>
#include <clang/Frontend/FrontendPluginRegistry.h>
#include <clang/Lex/Preprocessor.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

extern "C" {
#include "plugin/hosts/session/export.h"
#include "plugin/hosts/session/session.h"
#include "plugin/support/launcher.h"
}

using namespace clang;

namespace {

// What a session's callbacks work on.
struct ClangUnit {
    CompilerInstance &compiler;
    Locator locator;
    llvm::LLVMContext context;
    std::unique_ptr<llvm::Module> module;
    std::string failure;

    explicit ClangUnit(CompilerInstance &compiler)
        : compiler(compiler), locator(compiler.getSourceManager()) {}
};

HostModule make_module(void *context, RuleSet rules) {
    ClangUnit &unit = *static_cast<ClangUnit *>(context);
    unit.module = generate_private_module(unit.compiler, rules, unit.context, unit.failure);
    return {llvm::wrap(unit.module.get()), unit.failure.c_str()};
}

Spot find_spot(void *context, Position position) {
    ClangUnit &unit = *static_cast<ClangUnit *>(context);
    SourceLocation location = unit.locator.locate(position);
    if (location.isInvalid())
        return {};
    auto [file, offset] = unit.compiler.getSourceManager().getDecomposedLoc(location);
    StringRef text = unit.compiler.getSourceManager().getBufferData(file);
    return {{text.begin(), text.size()}, offset};
}

// A stored diagnostic is printed as it is: -Werror, -ferror-limit and system headers do not affect it.
void show(void *context, Level level, Position position, const char *message) {
    static constexpr DiagnosticsEngine::Level LEVELS[] = {DiagnosticsEngine::Note, DiagnosticsEngine::Remark,
                                                          DiagnosticsEngine::Warning,
                                                          DiagnosticsEngine::Error};
    ClangUnit &unit = *static_cast<ClangUnit *>(context);
    FullSourceLoc location(unit.locator.locate(position), unit.compiler.getSourceManager());
    std::string text = message;
    if (location.isInvalid() && position.file)
        text = position.file->path + (position.line ? ":" + std::to_string(position.line) : "") + ": " + text;
    DiagnosticsEngine &diagnostics = unit.compiler.getDiagnostics();
    diagnostics.Report(StoredDiagnostic(LEVELS[level], diagnostics.getCustomDiagID(LEVELS[level], "%0"), text,
                                        location, {}, {}));
}

void report_error(CompilerInstance &compiler, const char *message) {
    DiagnosticsEngine &diagnostics = compiler.getDiagnostics();
    diagnostics.Report(diagnostics.getCustomDiagID(DiagnosticsEngine::Error, "%0")) << message;
}

// The file that a preprocessed one was made from, as under -save-temps, if it is still there.
const char *original_source(const CompilerInstance &compiler, const char *fallback) {
    const SourceManager &sources = compiler.getSourceManager();
    PresumedLoc end = sources.getPresumedLoc(sources.getLocForEndOfFile(sources.getMainFileID()));
    return end.isValid() && llvm::sys::fs::is_regular_file(end.getFilename()) ? end.getFilename() : fallback;
}

class Consumer : public ASTConsumer {
    CompilerInstance &compiler;
    std::string source;
    std::vector<std::string> arguments;
    const InputRecorder *recorder;

  public:
    Consumer(CompilerInstance &compiler, StringRef source, std::vector<std::string> arguments)
        : compiler(compiler), source(source == "-" ? "<stdin>" : source), arguments(std::move(arguments)),
          recorder(InputRecorder::attach(compiler, source)) {}

    void HandleTranslationUnit(ASTContext &) override {
        DiagnosticsEngine &diagnostics = compiler.getDiagnostics();
        if (diagnostics.hasErrorOccurred())
            return;
        SmallVector<const char *> pointers;
        for (const std::string &argument : arguments)
            pointers.push_back(argument.c_str());
        ClangUnit unit(compiler);
        Host host = {};
        host.is_preprocessed = compiler.getFrontendOpts().Inputs.front().isPreprocessed();
        host.source = host.is_preprocessed ? original_source(compiler, source.c_str()) : source.c_str();
        host.compiler_cache = find_compiler_cache();
        host.inputs = recorder->inputs();
        host.output = compiler.getFrontendOpts().OutputFile.c_str();
        host.arguments = pointers.data();
        host.argument_count = pointers.size();
        host.is_quiet = diagnostics.getIgnoreAllWarnings();
        host.context = &unit;
        host.make_module = make_module;
        host.sources = {&unit, find_spot};
        host.terminal = {&unit, show};
        if (const char *failure = run_session(&host).failure)
            report_error(compiler, failure);
    }
};

// Serves the ai-check command, which gives one process several files.
class Exporter : public ASTConsumer {
    CompilerInstance &compiler;
    std::string source;
    RuleSet rules;
    InputRecorder *recorder;

  public:
    Exporter(CompilerInstance &compiler, StringRef source, RuleSet rules)
        : compiler(compiler), source(source), rules(rules),
          recorder(InputRecorder::attach(compiler, source)) {
        compiler.getCodeGenOpts().MainFileName = llvm::sys::path::filename(source);
        recorder->watch_tokens();
        // Forgets the errors and the diagnostic pragmas of the file before.
        compiler.getDiagnostics().Reset();
        apply_warning_options(compiler);
    }

    void HandleTranslationUnit(ASTContext &) override {
        if (compiler.getDiagnostics().hasErrorOccurred())
            return;
        ClangUnit unit(compiler);
        HostModule made = make_module(&unit, rules);
        if (!made.module)
            report_error(compiler, made.failure);
        else if (!export_module(source.c_str(), recorder->inputs(), made.module))
            report_error(compiler, "cannot hand the code to ai-check");
    }
};

bool compiles_plain_c(const CompilerInstance &compiler) {
    using namespace frontend;
    const LangOptions &language = compiler.getLangOpts();
    return llvm::is_contained(
               {ParseSyntaxOnly, EmitObj, EmitAssembly, EmitBC, EmitLLVM, EmitLLVMOnly, EmitCodeGenOnly},
               compiler.getFrontendOpts().ProgramAction) &&
           !language.CPlusPlus && !language.ObjC && !language.OpenCL && !language.AsmPreprocessor &&
           !language.OpenMPIsTargetDevice;
}

class Action : public PluginASTAction {
    std::vector<std::string> arguments;

    ActionType getActionType() override {
        return AddAfterMainAction;
    }

    bool ParseArgs(const CompilerInstance &compiler, const std::vector<std::string> &given) override {
        arguments = given;
        return compiles_plain_c(compiler);
    }

    std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler, StringRef source) override {
        for (StringRef argument : arguments)
            if (RuleSet rules; argument.consume_front(EXPORT_ARGUMENT) && !argument.getAsInteger(10, rules))
                return std::make_unique<Exporter>(compiler, source, rules);
        return std::make_unique<Consumer>(compiler, source, std::move(arguments));
    }
};

// Not const: the registry links the next plugin to it.
FrontendPluginRegistry::Add<Action> registration("ai", "proves the absence of run-time errors in C");

} // namespace
