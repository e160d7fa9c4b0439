#include "plugin/hosts/clang/private_module.h"

#include "plugin/frontend/lower/marks.h"
#include "plugin/hosts/clang/accesses.h"
#include "plugin/hosts/clang/expressions.h"
#include "plugin/hosts/clang/intrinsics.h"
#include "plugin/hosts/clang/promises.h"
#include "plugin/hosts/clang/signatures.h"
#include "plugin/hosts/clang/versions.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/ASTDiagnostic.h>
#include <clang/AST/Attr.h>
#include <clang/AST/GlobalDecl.h>
#include <clang/Basic/NoSanitizeList.h>
#include <clang/CodeGen/ModuleBuilder.h>
#include <clang/Frontend/TextDiagnosticBuffer.h>

extern "C" {
#include "plugin/hosts/clang/mark.h"
}

using namespace clang;

namespace {

SanitizerMask sanitizers_for(RuleSet rules, const LangOptions &language) {
    const std::pair<Rule, SanitizerMask> kinds[] = {
        {RULE_OUT_OF_BOUNDS, SanitizerKind::ArrayBounds},
        {RULE_DIVISION_BY_ZERO, SanitizerKind::IntegerDivideByZero},
        {RULE_SIGNED_OVERFLOW,
         language.isSignedOverflowDefined() ? SanitizerMask() : SanitizerKind::SignedIntegerOverflow},
        {RULE_INVALID_SHIFT, SanitizerKind::ShiftBase | SanitizerKind::ShiftExponent},
        {RULE_FLOAT_TO_INT, SanitizerKind::FloatCastOverflow},
        {RULE_UNSIGNED_OVERFLOW, SanitizerKind::UnsignedIntegerOverflow},
        {RULE_LOSSY_CONVERSION,
         SanitizerKind::ImplicitIntegerTruncation | SanitizerKind::ImplicitIntegerSignChange},
    };
    SanitizerMask mask;
    for (const auto &[rule, kind] : kinds)
        if (rules >> rule & 1)
            mask |= kind;
    return mask;
}

// The context reads its ignore lists once, and has no way to set others.
void load_ignore_lists(ASTContext &ast, const std::vector<std::string> &paths) {
    auto *list = const_cast<NoSanitizeList *>(&ast.getNoSanitizeList());
    list->~NoSanitizeList();
    new (list) NoSanitizeList(paths, ast.getSourceManager());
}

// The parser marks the sums in tests like `a + b < a`, if the user has asked UBSan to overlook them.
void unmark_overflow_tests(const ASTContext &ast, Undo &undo) {
    std::vector<Stmt *> pending;
    for (const Decl *declaration : ast.getTranslationUnitDecl()->decls())
        pending.push_back(declaration->getBody());
    while (!pending.empty()) {
        Stmt *statement = pending.back();
        pending.pop_back();
        if (!statement)
            continue;
        if (auto *sum = dyn_cast<BinaryOperator>(statement); sum && set_overflow_excluded(*sum, false))
            undo.add([sum] { set_overflow_excluded(*sum, true); });
        if (auto *block = dyn_cast<BlockExpr>(statement))
            pending.push_back(block->getBody());
        if (auto *region = dyn_cast<CapturedStmt>(statement))
            pending.push_back(region->getCapturedStmt());
        llvm::append_range(pending, statement->children());
    }
}

void override_language(CompilerInstance &compiler, RuleSet rules, Undo &undo) {
    LangOptions &language = compiler.getLangOpts();
    undo.add([&language, saved = language] { language = saved; });
    language.Sanitize.Mask = sanitizers_for(rules, language);
    language.SanitizeCoverage = false;
    language.EmitAllDecls = false;
    // By default any array at the end of a struct may be overrun unchecked.
    if (language.getStrictFlexArraysLevel() == LangOptions::StrictFlexArraysLevelKind::Default)
        language.setStrictFlexArraysLevel(LangOptions::StrictFlexArraysLevelKind::OneZeroOrIncomplete);
    language.setTrivialAutoVarInit(LangOptions::TrivialAutoVarInitKind::Uninitialized);
    if (!language.isSignedOverflowDefined())
        language.setSignedOverflowBehavior(LangOptions::SOB_Undefined);
    if (clear_overflow_exclusions(language))
        unmark_overflow_tests(compiler.getASTContext(), undo);
    if (!language.NoSanitizeFiles.empty()) {
        ASTContext &ast = compiler.getASTContext();
        load_ignore_lists(ast, {});
        undo.add([&ast, paths = language.NoSanitizeFiles] { load_ignore_lists(ast, paths); });
    }
}

// Starts from the defaults, so that of the user's flags only those that change the program's meaning count.
CodeGenOptions private_options(const CodeGenOptions &user, SanitizerSet sanitizers) {
    CodeGenOptions options;
    options.MainFileName = user.MainFileName;
    options.RelocationModel = user.RelocationModel;
    options.FloatABI = user.FloatABI;
    options.SoftFloat = user.SoftFloat;
    options.FPDenormalMode = user.FPDenormalMode;
    options.FP32DenormalMode = user.FP32DenormalMode;
    options.NoCommon = user.NoCommon;
    options.NullPointerIsValid = user.NullPointerIsValid;
    options.SimplifyLibCalls = user.SimplifyLibCalls;
    options.NoBuiltinFuncs = user.NoBuiltinFuncs;

    options.DisableO0ImplyOptNone = true;
    options.DisableLifetimeMarkers = true;
    options.SanitizeRecover = sanitizers;
    options.setDebugInfo(llvm::codegenoptions::LimitedDebugInfo);
    options.DebugColumnInfo = true;
    place_arguments_at_macros(options);
    options.DwarfVersion = 4; // version 5 hashes each file
    // Debug info shortens absolute paths by what they share with this directory, and UBSan does not.
    options.DebugCompilationDir = ".";
    return options;
}

// Also from the locals and blocks of a function.
void drop_hiding_attributes(Decl *declaration, Undo &undo) {
    auto hides = [](const Attr *attribute) {
        return isa<NoSanitizeAttr, DisableSanitizerInstrumentationAttr, NoDebugAttr, OptimizeNoneAttr>(
            attribute);
    };
    if (llvm::any_of(declaration->attrs(), hides)) {
        undo.add([declaration, saved = declaration->getAttrs()] { declaration->getAttrs() = saved; });
        llvm::erase_if(declaration->getAttrs(), hides);
    }
    if (isa<FunctionDecl, BlockDecl, CapturedDecl>(declaration))
        for (Decl *inner : cast<DeclContext>(declaration)->decls())
            drop_hiding_attributes(inner, undo);
}

// The annotations of runtime/ai.h are dead code as long as this constant is 0.
void enable_annotations(Decl *declaration, Undo &undo) {
    auto *enumeration = dyn_cast<EnumDecl>(declaration);
    if (!enumeration || enumeration->enumerators().empty())
        return;
    EnumConstantDecl *constant = *enumeration->enumerator_begin();
    if (constant->getName() != "__ai_is_checking")
        return;
    llvm::APSInt value = constant->getInitVal();
    undo.add([constant, value] { constant->setInitVal(constant->getASTContext(), value); });
    value = 1;
    constant->setInitVal(constant->getASTContext(), value);
}

// The functions whose bodies Clang would leave out at -O0.
struct ExtraBodies {
    std::vector<FunctionDecl *> statics, inline_copies;
    std::vector<VarDecl *> tables;          // unused, but in a section: GCC keeps them without -O
    std::vector<FunctionDecl *> intrinsics; // to be inlined
};

// The C library has these only with -O or _FORTIFY_SOURCE. An overload has no plain function behind it.
bool is_library_shortcut(const FunctionDecl *function, const SourceManager &sources) {
    return function->hasAttr<GNUInlineAttr>() && !function->hasAttr<OverloadableAttr>() &&
           sources.isInSystemHeader(function->getLocation());
}

// GNU C lets an ordinary definition follow an `extern inline` one.
bool is_redefined(FunctionDecl *function) {
    return function->isInlined() && !function->isMultiVersion() &&
           function->getMostRecentDecl()->getDefinition() != function;
}

void choose_body(FunctionDecl *function, ExtraBodies &extra, Undo &undo) {
    const ASTContext &ast = function->getASTContext();
    const SourceManager &sources = ast.getSourceManager();
    bool is_in_main_file = sources.isInMainFile(function->getLocation());
    GVALinkage linkage = ast.GetGVALinkageForFunction(function);
    bool is_inline_copy = linkage == GVA_AvailableExternally;
    if (is_redefined(function) || (is_inline_copy && is_library_shortcut(function, sources))) {
        undo.add([function, body = function->getBody()] { function->setBody(body); });
        function->setBody(nullptr);
    } else if (linkage == GVA_Internal && is_in_main_file) {
        extra.statics.push_back(function);
    } else if (is_inline_copy && (is_in_main_file || function->isUsed()) &&
               !function->isInlineBuiltinDeclaration()) {
        // It is generated as an ordinary definition, and gets its linkage back afterwards.
        undo.add([function] { function->setImplicitlyInline(true); });
        function->setImplicitlyInline(false);
        extra.inline_copies.push_back(function);
    }
}

// One that the compiler's headers want to pass for an instruction.
bool is_intrinsic(const FunctionDecl *function) {
    return function->isUsed() && function->hasAttr<AlwaysInlineAttr>() &&
           (function->hasAttr<NoDebugAttr>() || function->hasAttr<ArtificialAttr>()) &&
           function->getASTContext().getSourceManager().isInSystemHeader(function->getLocation());
}

ExtraBodies prepare_declarations(ArrayRef<Decl *> declarations, Undo &undo) {
    ExtraBodies extra;
    for (Decl *declaration : declarations) {
        auto *function = dyn_cast<FunctionDecl>(declaration);
        if (function && is_intrinsic(function))
            extra.intrinsics.push_back(function);
        if (auto *variable = dyn_cast<VarDecl>(declaration);
            variable && variable->hasInit() && variable->hasAttr<SectionAttr>())
            extra.tables.push_back(variable);
        drop_hiding_attributes(declaration, undo);
        enable_annotations(declaration, undo);
        if (function && function->doesThisDeclarationHaveABody())
            choose_body(function, extra, undo);
    }
    return extra;
}

void emit(CodeGenerator &generator, ASTContext &ast, ArrayRef<Decl *> declarations,
          const ExtraBodies &extra) {
    generator.Initialize(ast);
    for (Decl *declaration : declarations)
        generator.HandleTopLevelDecl(DeclGroupRef(declaration));
    for (Decl *declaration : declarations)
        if (auto *variable = dyn_cast<VarDecl>(declaration);
            variable && variable->getActingDefinition() == variable)
            generator.CompleteTentativeDefinition(variable);
    for (FunctionDecl *function : extra.statics)
        generator.GetAddrOfGlobal(function, /*isForDefinition=*/false);
    for (VarDecl *variable : extra.tables)
        generator.GetAddrOfGlobal(variable, /*isForDefinition=*/false);
    generator.HandleTranslationUnit(ast);
}

void restore_inline_linkage(CodeGenerator &generator, const ExtraBodies &extra) {
    for (FunctionDecl *function : extra.inline_copies) {
        llvm::Function *body = generator.GetModule()->getFunction(generator.GetMangledName(function));
        if (body && !body->isDeclaration())
            body->setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
    }
}

std::vector<llvm::Function *> generated_intrinsics(CodeGenerator &generator, const ExtraBodies &extra) {
    llvm::SetVector<llvm::Function *, std::vector<llvm::Function *>> bodies;
    for (FunctionDecl *function : extra.intrinsics) {
        llvm::Function *body = generator.GetModule()->getFunction(generator.GetMangledName(function));
        if (body && body->hasLocalLinkage())
            bodies.insert(body);
    }
    return bodies.takeVector();
}

// The IR does not tell the sizes of C's types.
void note_type_sizes(const ASTContext &ast, llvm::Module &module) {
    const std::pair<const char *, QualType> types[] = {
        {"ai.int_size", ast.IntTy}, {"ai.long_size", ast.LongTy}, {"ai.long_double_size", ast.LongDoubleTy}};
    for (const auto &[name, type] : types)
        module.addModuleFlag(llvm::Module::Max, name, uint32_t(ast.getTypeSizeInChars(type).getQuantity()));
}

// `#pragma clang section` leaves attributes on variables, which LLVM's C API cannot read.
void name_implicit_sections(llvm::Module &module) {
    for (llvm::GlobalVariable &variable : module.globals()) {
        if (variable.hasSection() || !variable.hasInitializer())
            continue;
        const llvm::Constant *value = variable.getInitializer();
        const char *kind = value->isNullValue() ? "bss-section" : "data-section";
        if (variable.isConstant())
            kind = value->needsRelocation() && variable.hasAttribute("relro-section") ? "relro-section"
                                                                                      : "rodata-section";
        if (variable.hasAttribute(kind))
            variable.setSection(variable.getAttribute(kind).getValueAsString());
    }
}

// Returns what is wrong with an annotation, or nothing.
std::string describe_source_types(CompilerInstance &compiler, CodeGenerator &generator,
                                  ArrayRef<Decl *> declarations, const Tracers &tracers) {
    llvm::Module &module = *generator.GetModule();
    RecordTable records(compiler.getASTContext(), generator, tracers.records);
    SizeReader sizes(compiler.getPreprocessor());
    RecordStorage storage = describe_declarations(generator, declarations, records, sizes);
    FieldSet addressed = tracers.addressed;
    describe_accesses(module, tracers, storage, records, addressed);
    remove_tracers(module, tracers);
    records.write(addressed, sizes);
    module.addModuleFlag(llvm::Module::Min, LOWER_STRICT_ALIASING_FLAG,
                         !compiler.getCodeGenOpts().RelaxedAliasing);
    return sizes.problem;
}

// Laying out types and evaluating constants report to the user's engine, whichever the generator has.
void silence(DiagnosticsEngine &diagnostics, Undo &undo) {
    undo.add([&diagnostics, saved = diagnostics.getSuppressAllDiagnostics()] {
        diagnostics.setSuppressAllDiagnostics(saved);
    });
    diagnostics.setSuppressAllDiagnostics(true);
}

std::unique_ptr<llvm::Module> generate(CompilerInstance &compiler, ArrayRef<Decl *> declarations,
                                       const ExtraBodies &extra, const Tracers &tracers,
                                       llvm::LLVMContext &context, std::string &failure) {
    SourceManager &sources = compiler.getSourceManager();
    TextDiagnosticBuffer messages;
    DiagnosticsEngine diagnostics(new DiagnosticIDs, diagnostic_options(compiler), &messages,
                                  /*ShouldOwnClient=*/false);
    diagnostics.setSourceManager(&sources);
    diagnostics.setIgnoreAllWarnings(true);
    // The names of types in UBSan's data are printed through it.
    diagnostics.SetArgToStringFn(&FormatASTNodeDiagnosticArgument, &compiler.getASTContext());
    // The generator keeps a reference to them.
    CodeGenOptions options = private_options(compiler.getCodeGenOpts(), compiler.getLangOpts().Sanitize);
    std::unique_ptr<CodeGenerator> generator(CreateLLVMCodeGen(
        diagnostics, sources.getBufferName(sources.getLocForStartOfFile(sources.getMainFileID())),
        &compiler.getVirtualFileSystem(), compiler.getHeaderSearchOpts(), compiler.getPreprocessorOpts(),
        options, context));
    emit(*generator, compiler.getASTContext(), declarations, extra);
    if (messages.err_begin() != messages.err_end()) {
        const auto &[location, message] = *messages.err_begin();
        failure =
            sources.getExpansionLoc(location).printToString(sources) + ": cannot generate code: " + message;
        return nullptr;
    }
    restore_inline_linkage(*generator, extra);
    failure = describe_source_types(compiler, *generator, declarations, tracers);
    if (!failure.empty())
        return nullptr;
    mark_promises(*generator, declarations);
    inline_intrinsics(generated_intrinsics(*generator, extra));
    note_type_sizes(compiler.getASTContext(), *generator->GetModule());
    name_implicit_sections(*generator->GetModule());
    mark_as_instrumented(llvm::wrap(generator->GetModule()));
    return std::unique_ptr<llvm::Module>(generator->ReleaseModule());
}

} // namespace

std::unique_ptr<llvm::Module> generate_private_module(CompilerInstance &compiler, RuleSet rules,
                                                      llvm::LLVMContext &context, std::string &failure) {
    ASTContext &ast = compiler.getASTContext();
    Undo undo;
    silence(compiler.getDiagnostics(), undo);
    override_language(compiler, rules, undo);
    // Unlike the declarations that the parser hands to consumers, these include the precompiled ones.
    std::vector<Decl *> declarations(ast.getTranslationUnitDecl()->decls_begin(),
                                     ast.getTranslationUnitDecl()->decls_end());
    ExtraBodies extra = prepare_declarations(declarations, undo);
    if (FunctionDecl *initialisers = rewrite_expressions(ast, declarations, undo))
        declarations.push_back(initialisers);
    Tracers tracers = plant_tracers(ast, declarations, undo);

    if (std::unique_ptr<llvm::Module> module =
            generate(compiler, declarations, extra, tracers, context, failure))
        return module;
    // An unused function may be valid only as long as it is not generated: AVX code without -mavx, say.
    extra.statics.clear();
    return generate(compiler, declarations, extra, tracers, context, failure);
}
