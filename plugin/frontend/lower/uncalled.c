// Finds the functions that the hardware, the loader, the C library or assembly may start unasked.
#include "plugin/frontend/lower/lowering.h"

#include <string.h>

static bool is_interrupt_handler(LLVMValueRef function) {
    static const char *const attributes[] = {"interrupt", "signal", "cmse_nonsecure_entry",
                                             "wasm-export-name"};
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        if (LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, attributes[i],
                                          (unsigned)strlen(attributes[i])))
            return true;
    unsigned convention = LLVMGetFunctionCallConv(function);
    return convention == LLVMX86INTRCallConv || convention == LLVMMSP430INTRCallConv ||
           convention == LLVMAVRINTRCallConv || convention == LLVMAVRSIGNALCallConv;
}

// newlib leaves these to the program, and calls them from stdio, malloc and the like.
static bool is_library_hook(LLVMValueRef function) {
    static const char *const hooks[] = {
        "_write",        "_read",           "_sbrk",      "_close",      "_lseek",  "_fstat",
        "_isatty",       "_open",           "_exit",      "_kill",       "_getpid", "_gettimeofday",
        "_times",        "_stat",           "_link",      "_unlink",     "_init",   "_fini",
        "__malloc_lock", "__malloc_unlock", "__env_lock", "__env_unlock"};
    const char *name = ir_name(function);
    for (size_t i = 0; *name == '_' && i < COUNT_OF(hooks); i++) {
        size_t length = strlen(hooks[i]);
        if (strncmp(name, hooks[i], length) == 0 && (!name[length] || strcmp(name + length, "_r") == 0))
            return LLVMGetLinkage(function) != LLVMInternalLinkage;
    }
    return false;
}

static const Object *object_of(const Lowering *lowering, LLVMValueRef global) {
    return &lowering->objects.items[table_get(&lowering->object_ids, global).number];
}

static bool is_found_from_outside(const Lowering *lowering, LLVMValueRef global) {
    const Object *object = object_of(lowering, global);
    return object->is_in_section || object->is_kept || is_named_in_assembly(lowering, global);
}

typedef struct {
    Lowering *lowering;
    VECTOR(LLVMValueRef) pending;
    WordTable seen;
    bool has_writable_table;
} UncalledSearch;

static bool holds_pointers(Arena *arena, LLVMTypeRef whole) {
    VECTOR(LLVMTypeRef) pending = {0};
    VECTOR_PUSH(arena, pending, whole);
    while (pending.count) {
        LLVMTypeRef type = pending.items[--pending.count];
        LLVMTypeKind kind = LLVMGetTypeKind(type);
        if (kind == LLVMPointerTypeKind)
            return true;
        if (kind == LLVMArrayTypeKind)
            VECTOR_PUSH(arena, pending, LLVMGetElementType(type));
        for (unsigned i = 0; kind == LLVMStructTypeKind && i < LLVMCountStructElementTypes(type); i++)
            VECTOR_PUSH(arena, pending, LLVMStructGetTypeAtIndex(type, i));
    }
    return false;
}

static void start(const Lowering *lowering, LLVMValueRef function) {
    const Object *object = object_of(lowering, function);
    if (object->kind == OBJECT_FUNCTION)
        lowering->program->functions[object->function].is_started_by_runtime = true;
}

// The operand of a variable is its initialiser, and that of an alias is what it names.
static void visit(UncalledSearch *search, LLVMValueRef constant) {
    Arena *arena = search->lowering->temporary;
    if (LLVMIsAFunction(constant)) {
        start(search->lowering, constant);
        return;
    }
    if (LLVMIsAGlobalVariable(constant) && !LLVMIsGlobalConstant(constant))
        search->has_writable_table |= holds_pointers(arena, LLVMGlobalGetValueType(constant));
    for (int i = 0; !LLVMIsABlockAddress(constant) && i < LLVMGetNumOperands(constant); i++)
        VECTOR_PUSH(arena, search->pending, LLVMGetOperand(constant, (unsigned)i));
}

static void add_starting_points(UncalledSearch *search) {
    const Lowering *lowering = search->lowering;
    LLVMModuleRef module = lowering->module;
    for (LLVMValueRef each = LLVMGetFirstFunction(module); each; each = LLVMGetNextFunction(each))
        if (!LLVMIsDeclaration(each) &&
            (is_found_from_outside(lowering, each) || is_interrupt_handler(each) || is_library_hook(each)))
            start(lowering, each);
    for (LLVMValueRef each = LLVMGetFirstGlobal(module); each; each = LLVMGetNextGlobal(each))
        if (!LLVMIsDeclaration(each) && is_found_from_outside(lowering, each))
            VECTOR_PUSH(lowering->temporary, search->pending, each);
    for (LLVMValueRef each = LLVMGetFirstGlobalAlias(module); each; each = LLVMGetNextGlobalAlias(each))
        if (LLVMGetLinkage(each) != LLVMInternalLinkage || is_named_in_assembly(lowering, each))
            VECTOR_PUSH(lowering->temporary, search->pending, each);
}

void find_uncalled_functions(Lowering *lowering) {
    ArenaMark mark = arena_mark(lowering->temporary);
    UncalledSearch search = {.lowering = lowering};
    add_starting_points(&search);
    while (search.pending.count) {
        LLVMValueRef constant = search.pending.items[--search.pending.count];
        if (!table_slot(lowering->temporary, &search.seen, constant)->number++)
            visit(&search, constant);
    }
    // The program may install any function whose address it takes, as in a vector table in RAM.
    for (FunctionId id = 0; search.has_writable_table && id < lowering->program->function_count; id++) {
        Function *function = &lowering->program->functions[id];
        function->is_started_by_runtime |= lowering->objects.items[function->object].is_address_taken;
    }
    arena_release(lowering->temporary, mark);
}
