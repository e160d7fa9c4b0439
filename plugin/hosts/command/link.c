#include "plugin/hosts/command/link.h"

#include "domains/support/table.h"
#include "plugin/program/cfa/cfa.h"

#include <llvm-c/BitReader.h>
#include <llvm-c/Core.h>
#include <llvm-c/Linker.h>
#include <string.h>

typedef enum { STRENGTH_NONE, STRENGTH_WEAK, STRENGTH_TENTATIVE, STRENGTH_FULL } Strength;

typedef struct {
    const char *name, *file;
    Strength strength;
} LinkedDefinition;

typedef struct {
    Arena *arena;
    LLVMContextRef context;
    LLVMModuleRef program;
    Table definitions; // the strongest of each name
    VECTOR(Note) duplicates;
    VECTOR(const char *) anchors;
    char llvm_error[512]; // not in the arena, whose jump must not cross LLVM's frames
} Linker;

typedef VECTOR(LLVMValueRef) LinkedSymbols;

// Without a handler, LLVM exits at an error.
static void note_diagnostic(LLVMDiagnosticInfoRef diagnostic, void *context) {
    Linker *linker = context;
    if (LLVMGetDiagInfoSeverity(diagnostic) != LLVMDSError)
        return;
    char *text = LLVMGetDiagInfoDescription(diagnostic);
    (void)snprintf(linker->llvm_error, sizeof linker->llvm_error, "%s", text);
    LLVMDisposeMessage(text);
}

static LLVMModuleRef parse(const Linker *linker, const char *file, Text bitcode) {
    LLVMMemoryBufferRef buffer =
        LLVMCreateMemoryBufferWithMemoryRange(bitcode.bytes, bitcode.size, file, false);
    LLVMModuleRef module = NULL;
    bool has_failed = LLVMParseBitcodeInContext2(linker->context, buffer, &module);
    LLVMDisposeMemoryBuffer(buffer);
    return has_failed ? NULL : module;
}

static LinkedSymbols list_symbols(Arena *arena, LLVMModuleRef module) {
    static const struct {
        LLVMValueRef (*first)(LLVMModuleRef);
        LLVMValueRef (*next)(LLVMValueRef);
    } KINDS[] = {{LLVMGetFirstFunction, LLVMGetNextFunction},
                 {LLVMGetFirstGlobal, LLVMGetNextGlobal},
                 {LLVMGetFirstGlobalAlias, LLVMGetNextGlobalAlias},
                 {LLVMGetFirstGlobalIFunc, LLVMGetNextGlobalIFunc}};
    LinkedSymbols symbols = {0};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        for (LLVMValueRef each = KINDS[i].first(module); each; each = KINDS[i].next(each))
            VECTOR_PUSH(arena, symbols, each);
    return symbols;
}

static bool has_name(const void *definition, const void *name) {
    return strcmp(((const LinkedDefinition *)definition)->name, name) == 0;
}

static Strength strength_of(LLVMValueRef symbol) {
    if (LLVMIsDeclaration(symbol))
        return STRENGTH_NONE;
    LLVMLinkage linkage = LLVMGetLinkage(symbol);
    if (linkage == LLVMWeakAnyLinkage)
        return STRENGTH_WEAK;
    return linkage == LLVMExternalLinkage ? STRENGTH_FULL
           : linkage == LLVMCommonLinkage ? STRENGTH_TENTATIVE
                                          : STRENGTH_NONE;
}

// LLVM would refuse two full definitions too, but without naming the files. A weak one is there to be
// replaced.
static const char *judge_duplicate(Linker *linker, const LinkedDefinition *earlier,
                                   const LinkedDefinition *later) {
    const char *fact = arena_format(linker->arena, "'%s' is defined in both '%s' and '%s'", later->name,
                                    earlier->file, later->file);
    if (earlier->strength == STRENGTH_FULL && later->strength == STRENGTH_FULL)
        return fact;
    bool is_weak = earlier->strength == STRENGTH_WEAK;
    if (is_weak != (later->strength == STRENGTH_WEAK))
        return NULL;
    const char *choice = is_weak ? "both are weak, and the first is taken"
                                 : "they are taken for one variable, as under -fcommon";
    VECTOR_PUSH(linker->arena, linker->duplicates,
                (Note){.message = arena_format(linker->arena, "%s; %s", fact, choice)});
    return NULL;
}

static const char *define(Linker *linker, LLVMValueRef symbol, const char *file) {
    Strength strength = strength_of(symbol);
    if (strength == STRENGTH_NONE)
        return NULL;
    size_t length;
    const char *name = LLVMGetValueName2(symbol, &length);
    LinkedDefinition definition = {arena_string(linker->arena, name, length), file, strength};
    uint64_t hash = hash_string(HASH_START, definition.name);
    LinkedDefinition *earlier = table_find(&linker->definitions, hash, has_name, definition.name);
    if (!earlier) {
        table_insert(linker->arena, &linker->definitions, hash,
                     arena_copy(linker->arena, &definition, sizeof definition));
        return NULL;
    }
    const char *problem = judge_duplicate(linker, earlier, &definition);
    if (strength > earlier->strength)
        *earlier = definition;
    return problem;
}

// LLVM drops these unless something refers to them, and their checks would vanish from the report.
static void anchor_if_discardable(Linker *linker, LLVMModuleRef module, LLVMValueRef symbol) {
    LLVMLinkage linkage = LLVMGetLinkage(symbol);
    if (linkage != LLVMInternalLinkage && linkage != LLVMAvailableExternallyLinkage)
        return;
    const char *name = arena_format(linker->arena, "ai.anchor.%zu", linker->anchors.count);
    LLVMSetInitializer(LLVMAddGlobal(module, LLVMTypeOf(symbol), name), symbol);
    VECTOR_PUSH(linker->arena, linker->anchors, name);
}

static void remove_anchors(Linker *linker) {
    for (size_t i = 0; i < linker->anchors.count; i++)
        LLVMDeleteGlobal(LLVMGetNamedGlobal(linker->program, linker->anchors.items[i]));
    linker->anchors.count = 0;
}

static const char *add_unit(Linker *linker, const char *file, Text bitcode) {
    LLVMModuleRef module = parse(linker, file, bitcode);
    if (!module)
        return arena_format(linker->arena, "cannot read the code of '%s': %s", file, linker->llvm_error);
    LinkedSymbols symbols = list_symbols(linker->arena, module);
    for (size_t i = 0; i < symbols.count; i++) {
        const char *problem = define(linker, symbols.items[i], file);
        if (problem)
            return problem;
        if (linker->program)
            anchor_if_discardable(linker, module, symbols.items[i]);
    }
    if (!linker->program)
        linker->program = module;
    else if (LLVMLinkModules2(linker->program, module))
        return arena_format(linker->arena, "cannot link '%s': %s", file, linker->llvm_error);
    remove_anchors(linker);
    return NULL;
}

// A tentative definition that no file has overridden is zero.
static void settle_tentative_definitions(LLVMModuleRef module) {
    for (LLVMValueRef each = LLVMGetFirstGlobal(module); each; each = LLVMGetNextGlobal(each))
        if (LLVMGetLinkage(each) == LLVMCommonLinkage)
            LLVMSetLinkage(each, LLVMExternalLinkage);
}

HostModule link_units(Arena *arena, LLVMContextRef context, const char *const *files, const Text *bitcodes,
                      size_t count, bool is_whole, Premises *duplicates) {
    Linker *linker = ARENA_NEW(arena, Linker, 1);
    linker->arena = arena;
    linker->context = context;
    LLVMContextSetDiagnosticHandler(context, note_diagnostic, linker);
    for (size_t i = 0; i < count; i++) {
        const char *problem = add_unit(linker, files[i], bitcodes[i]);
        if (problem)
            return (HostModule){.failure = problem};
    }
    *duplicates = (Premises){linker->duplicates.items, linker->duplicates.count};
    if (is_whole)
        settle_tentative_definitions(linker->program);
    return (HostModule){.module = linker->program};
}

static bool is_entry(const AnalysisSettings *settings, const char *name) {
    for (size_t i = 0; i < settings->entry_count; i++)
        if (strcmp(settings->entries[i], name) == 0)
            return true;
    return false;
}

// Linking appends a dot and a number.
void restore_source_names(Arena *arena, const Program *program, const AnalysisSettings *settings) {
    for (FunctionId id = 0; id < program->function_count; id++) {
        Function *function = &program->functions[id];
        const char *dot = strrchr(function->name, '.');
        if (!function->is_defined || !dot || dot[1 + strspn(dot + 1, "0123456789")])
            continue;
        const char *name = arena_string(arena, function->name, (size_t)(dot - function->name));
        if (!is_entry(settings, name))
            function->name = program->objects[function->object].name = name;
    }
}
