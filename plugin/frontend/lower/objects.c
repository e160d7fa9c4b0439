// Globals, functions and locals as objects, and constant addresses in them.
#include "plugin/frontend/lower/lowering.h"

#include <string.h>

static Object *object_at(const Lowering *lowering, ObjectId id) {
    return &lowering->objects.items[id];
}

static ObjectId add_object(Lowering *lowering, Object object) {
    VECTOR_PUSH(lowering->scratch, lowering->objects, object);
    return (ObjectId)(lowering->objects.count - 1);
}

bool is_replaceable(LLVMValueRef global) {
    LLVMLinkage linkage = LLVMGetLinkage(global);
    return linkage == LLVMWeakAnyLinkage || linkage == LLVMLinkOnceAnyLinkage ||
           linkage == LLVMCommonLinkage || linkage == LLVMExternalWeakLinkage;
}

static bool has_local_linkage(LLVMValueRef global) {
    return LLVMGetLinkage(global) == LLVMInternalLinkage || LLVMGetLinkage(global) == LLVMPrivateLinkage;
}

static bool is_visible(const Lowering *lowering, LLVMValueRef global) {
    const char *section = LLVMGetSection(global);
    return !has_local_linkage(global) || (section && *section) || is_named_in_assembly(lowering, global);
}

// `extern int table[]`, and structs with a flexible member.
static bool ends_in_empty_array(LLVMTypeRef type) {
    while (LLVMGetTypeKind(type) == LLVMStructTypeKind && LLVMCountStructElementTypes(type))
        type = LLVMStructGetTypeAtIndex(type, LLVMCountStructElementTypes(type) - 1);
    return LLVMGetTypeKind(type) == LLVMArrayTypeKind && LLVMGetArrayLength2(type) == 0;
}

int64_t fixed_size_of(const Lowering *lowering, LLVMValueRef storage) {
    if (LLVMIsAGlobalVariable(storage)) {
        LLVMTypeRef type = LLVMGlobalGetValueType(storage);
        bool is_incomplete =
            (LLVMIsDeclaration(storage) || is_replaceable(storage)) && ends_in_empty_array(type);
        return is_incomplete ? UNKNOWN_SIZE : ir_size(lowering->layout, type);
    }
    if (!LLVMIsAAllocaInst(storage) || !ir_is_small_integer(LLVMGetOperand(storage, 0)))
        return UNKNOWN_SIZE;
    // Outside the entry block, one alloca may stand for many objects at once.
    LLVMBasicBlockRef block = LLVMGetInstructionParent(storage);
    int64_t size = ir_size(lowering->layout, LLVMGetAllocatedType(storage));
    if (block != LLVMGetEntryBasicBlock(LLVMGetBasicBlockParent(block)) || size < 0 ||
        __builtin_mul_overflow(size, LLVMConstIntGetZExtValue(LLVMGetOperand(storage, 0)), &size))
        return UNKNOWN_SIZE;
    return size;
}

static ObjectId add_global_variable(Lowering *lowering, LLVMValueRef global) {
    const Declaration *declaration = declaration_of_global(lowering, global);
    if (!declaration)
        declaration = guess_declaration(lowering, global);
    Object object = {
        .kind = OBJECT_GLOBAL,
        .name = declaration->name,
        .site = add_site(lowering, (Site){.position = declaration->position, .handle = global}),
        .record = record_of(lowering, global, 0),
        .is_constant = LLVMIsGlobalConstant(global),
        .is_unsigned = declaration->sign == SIGN_UNSIGNED,
        .is_thread_local = LLVMIsThreadLocal(global),
        .is_undefined = LLVMIsDeclaration(global),
        .is_visible = is_visible(lowering, global),
        .is_in_section = is_in_section(global),
        .may_be_null = LLVMGetLinkage(global) == LLVMExternalWeakLinkage,
    };
    if (object.record && is_named_in_assembly(lowering, global) &&
        LLVMGetTypeKind(LLVMGlobalGetValueType(global)) == LLVMPointerTypeKind)
        lowering->is_addressed[lowering->program->layouts.records[object.record].first_member] = true;
    lay_out_object(lowering, &object, LLVMGlobalGetValueType(global));
    object.size = fixed_size_of(lowering, global);
    object.has_initialiser = !LLVMIsDeclaration(global) && !is_replaceable(global) &&
                             !LLVMIsExternallyInitialized(global) && !may_stay_uninitialised(global) &&
                             object.size != UNKNOWN_SIZE;
    if (!LLVMIsDeclaration(global))
        VECTOR_PUSH(lowering->scratch, lowering->unread, global);
    return add_object(lowering, object);
}

ObjectId object_of_global(Lowering *lowering, LLVMValueRef global) {
    ObjectId id = (ObjectId)table_get(&lowering->object_ids, global).number;
    if (!id && LLVMIsAGlobalVariable(global)) {
        id = add_global_variable(lowering, global);
        table_slot(lowering->scratch, &lowering->object_ids, global)->number = id;
    }
    return id;
}

ObjectId add_local_object(Lowering *lowering, FunctionId function, LLVMValueRef storage) {
    const Declaration *declaration = declaration_of(lowering, storage);
    Site site = lowering->sites.items[lowering->program->functions[function].site];
    site.handle = storage;
    if (declaration && declaration->position.line)
        site.position = declaration->position;
    else if (LLVMIsAInstruction(storage) && position_of_instruction(lowering, storage).line)
        site.position = position_of_instruction(lowering, storage);
    return add_object(lowering, (Object){.kind = OBJECT_LOCAL,
                                         .name = declaration ? declaration->name : NULL,
                                         .site = add_site(lowering, site),
                                         .function = function});
}

LLVMValueRef resolve_address(const Lowering *lowering, LLVMValueRef constant, int64_t *offset) {
    *offset = 0;
    for (;;) {
        if (LLVMIsAGlobalVariable(constant) || LLVMIsAFunction(constant))
            return constant;
        if (LLVMIsAGlobalAlias(constant) && !is_replaceable(constant))
            constant = LLVMAliasGetAliasee(constant);
        else if (ir_opcode(constant) == LLVMGetElementPtr && add_gep_offset(lowering, constant, offset))
            constant = LLVMGetOperand(constant, 0);
        else
            return NULL;
    }
}

typedef enum { EXPOSED_IN_MEMORY, EXPOSED_BY_NAME, EXPOSED_TO_RUNTIME, EXPOSED_AS_KEPT } Exposure;

static void expose_global(Lowering *lowering, LLVMValueRef global, Exposure exposure) {
    ObjectId id = object_of_global(lowering, global);
    if (!id)
        return;
    Object *object = object_at(lowering, id);
    object->is_kept |= exposure == EXPOSED_AS_KEPT;
    if (exposure == EXPOSED_IN_MEMORY)
        object->is_address_stored = true;
    else if (exposure != EXPOSED_BY_NAME && object->kind == OBJECT_FUNCTION)
        lowering->program->functions[object->function].is_started_by_runtime = true;
    else
        object->is_visible = true;
}

static void expose(Lowering *lowering, LLVMValueRef constant, Exposure exposure) {
    if (!LLVMIsAGlobalValue(constant) && !LLVMGetNumOperands(constant))
        return;
    VECTOR(LLVMValueRef) pending = {0};
    VECTOR_PUSH(lowering->temporary, pending, constant);
    while (pending.count) {
        LLVMValueRef part = pending.items[--pending.count];
        TableValue *searched = table_slot(lowering->scratch, &lowering->searched_constants, part);
        if (searched->number >> exposure & 1 || LLVMIsABlockAddress(part))
            continue;
        searched->number |= (size_t)1 << exposure;
        if (LLVMIsAGlobalVariable(part) || LLVMIsAFunction(part))
            expose_global(lowering, part, exposure);
        else
            for (int i = LLVMGetNumOperands(part); i-- > 0;)
                VECTOR_PUSH(lowering->temporary, pending, LLVMGetOperand(part, (unsigned)i));
    }
}

void mark_stored_addresses(Lowering *lowering, LLVMValueRef constant) {
    expose(lowering, constant, EXPOSED_IN_MEMORY);
}

// An invoke counts as taking the address: the path that unwinds treats the callee as unknown code.
static bool is_address_taken(LLVMValueRef function) {
    EACH_USE(use, function) {
        LLVMValueRef user = LLVMGetUser(use);
        bool is_callee =
            LLVMIsACallInst(user) && LLVMGetOperandUse(user, (unsigned)LLVMGetNumOperands(user) - 1) == use;
        if (!is_callee && !LLVMIsABlockAddress(user))
            return true;
    }
    return false;
}

static bool is_part_of_program(const Lowering *lowering, LLVMValueRef function) {
    return !ir_name_starts(function, "llvm.") && function != lowering->markers.uninitialised &&
           function != lowering->markers.declare &&
           !(lowering->is_instrumented && LLVMIsDeclaration(function) &&
             ir_name_starts(function, "__ubsan_handle_"));
}

static void add_function(Lowering *lowering, LLVMValueRef source) {
    FunctionId id = lowering->program->function_count++;
    const char *symbol = ir_name(source);
    symbol += *symbol == '\1';
    Function *function = &lowering->program->functions[id];
    function->name = arena_string(lowering->arena, symbol, strlen(symbol));
    function->site = add_site(
        lowering,
        (Site){.position = position_of_function(lowering, source), .function = id, .handle = source});
    function->object =
        add_object(lowering, (Object){
                                 .kind = OBJECT_FUNCTION,
                                 .name = function->name,
                                 .site = function->site,
                                 .function = id,
                                 .size = UNKNOWN_SIZE,
                                 .is_constant = true,
                                 .is_visible = is_visible(lowering, source),
                                 .is_in_section = is_in_section(source),
                                 .may_be_null = LLVMGetLinkage(source) == LLVMExternalWeakLinkage,
                                 .is_address_taken = is_address_taken(source),
                             });
    table_slot(lowering->scratch, &lowering->object_ids, source)->number = function->object;
}

static void declare_functions(Lowering *lowering) {
    size_t count = 0;
    for (LLVMValueRef each = LLVMGetFirstFunction(lowering->module); each; each = LLVMGetNextFunction(each))
        count++;
    lowering->program->functions = ARENA_NEW(lowering->arena, Function, count);
    for (LLVMValueRef each = LLVMGetFirstFunction(lowering->module); each; each = LLVMGetNextFunction(each))
        if (is_part_of_program(lowering, each))
            add_function(lowering, each);
}

// Private ones, such as UBSan's data, wait until something mentions them.
static void declare_variables(Lowering *lowering) {
    for (LLVMValueRef each = LLVMGetFirstGlobal(lowering->module); each; each = LLVMGetNextGlobal(each)) {
        if (!ir_name_starts(each, "llvm.")) {
            if (LLVMGetLinkage(each) != LLVMPrivateLinkage || is_visible(lowering, each))
                object_of_global(lowering, each);
        } else if (LLVMGetInitializer(each) && !ir_name_starts(each, "llvm.global.annotations")) {
            bool keeps = ir_name_starts(each, "llvm.used") || ir_name_starts(each, "llvm.compiler.used");
            expose(lowering, LLVMGetInitializer(each), keeps ? EXPOSED_AS_KEPT : EXPOSED_TO_RUNTIME);
        }
    }
}

void declare_objects(Lowering *lowering) {
    LLVMModuleRef module = lowering->module;
    declare_functions(lowering);
    declare_variables(lowering);
    for (LLVMValueRef each = LLVMGetFirstGlobalAlias(module); each; each = LLVMGetNextGlobalAlias(each))
        if (is_visible(lowering, each))
            expose(lowering, each, EXPOSED_BY_NAME);
    for (LLVMValueRef each = LLVMGetFirstGlobalIFunc(module); each; each = LLVMGetNextGlobalIFunc(each))
        expose(lowering, each, EXPOSED_TO_RUNTIME);
    for (LLVMValueRef each = LLVMGetFirstFunction(module); each; each = LLVMGetNextFunction(each))
        if (LLVMHasPersonalityFn(each))
            expose(lowering, LLVMGetPersonalityFn(each), EXPOSED_TO_RUNTIME);
}
