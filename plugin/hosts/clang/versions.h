// What differs between the versions of Clang that we support.
#ifndef AI_PLUGIN_HOSTS_CLANG_VERSIONS_H
#define AI_PLUGIN_HOSTS_CLANG_VERSIONS_H

#include <clang/AST/Expr.h>
#include <clang/Basic/Version.h>
#include <clang/Frontend/CompilerInstance.h>

#if CLANG_VERSION_MAJOR >= 22

inline void apply_warning_options(clang::CompilerInstance &compiler) {
    ProcessWarningOptions(compiler.getDiagnostics(), compiler.getDiagnosticOpts(),
                          compiler.getVirtualFileSystem(), /*ReportDiags=*/false);
}

// In the form that a DiagnosticsEngine takes.
inline clang::DiagnosticOptions &diagnostic_options(clang::CompilerInstance &compiler) {
    return compiler.getDiagnosticOpts();
}

// UBSan places the code of a macro's argument at the macro, and debug information must agree.
inline void place_arguments_at_macros(clang::CodeGenOptions &options) {
    options.DebugInfoMacroExpansionLoc = true;
}

// Clears what -fsanitize-undefined-ignore-overflow-pattern set. Returns whether there was anything.
inline bool clear_overflow_exclusions(clang::LangOptions &language) {
    return std::exchange(language.OverflowPatternExclusionMask, 0) != 0;
}

// Returns the old value.
inline bool set_overflow_excluded(clang::BinaryOperator &operation, bool is_excluded) {
    bool was_excluded = operation.hasExcludedOverflowPattern();
    operation.setExcludedOverflowPattern(is_excluded);
    return was_excluded;
}

#else

inline void apply_warning_options(clang::CompilerInstance &compiler) {
    ProcessWarningOptions(compiler.getDiagnostics(), compiler.getDiagnosticOpts(), /*ReportDiags=*/false);
}

inline clang::DiagnosticOptions *diagnostic_options(clang::CompilerInstance &compiler) {
    return &compiler.getDiagnosticOpts();
}

inline void place_arguments_at_macros(clang::CodeGenOptions &) {}

inline bool clear_overflow_exclusions(clang::LangOptions &) {
    return false;
}

inline bool set_overflow_excluded(clang::BinaryOperator &, bool) {
    return false;
}

#endif

#endif
