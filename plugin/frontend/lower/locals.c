// Finds each function's locals and their declarations, and promotes those whose address is not taken.
#include "plugin/frontend/lower/ssa.h"

#include <string.h>

typedef struct {
    Lowering *lowering;
    LLVMValueRef function;
    VECTOR(Local *) list;
    WordTable by_alloca;
    Events events;
    VECTOR(LLVMValueRef) obsolete; // instructions to erase, last first
    bool has_declarations;
} Locals;

void declare_markers(Lowering *lowering) {
    // Calls bring their own function types.
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(lowering->context), NULL, 0, true);
    lowering->markers.uninitialised = LLVMAddFunction(lowering->module, "ai.uninitialised", type);
    lowering->markers.declare = LLVMAddFunction(lowering->module, "ai.declare", type);
}

const Declaration *declaration_of(const Lowering *lowering, LLVMValueRef value) {
    return table_get(&lowering->declarations, value).constant;
}

void set_declaration(Lowering *lowering, LLVMValueRef value, const Declaration *declaration) {
    TableValue *known = table_slot(lowering->scratch, &lowering->declarations, value);
    if (!known->constant)
        known->constant = declaration;
}

bool returns_twice(const Lowering *lowering, LLVMValueRef call) {
    // Under -fno-builtin they lack the attribute.
    static const char *const names[] = {"setjmp", "sigsetjmp",  "savectx",
                                        "vfork",  "getcontext", "llvm.eh.sjlj.setjmp"};
    if (ir_attribute(call, LLVMAttributeFunctionIndex, lowering->attributes.returns_twice))
        return true;
    const char *name = ir_name(LLVMGetCalledValue(call));
    name += strspn(name, "_");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (*name == *names[i] && strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static bool is_promotable_use(LLVMValueRef alloca, LLVMValueRef user) {
    LLVMTypeRef type = LLVMGetAllocatedType(alloca);
    switch (ir_opcode(user)) {
    case LLVMLoad:
        return LLVMTypeOf(user) == type && !LLVMGetVolatile(user);
    case LLVMStore:
        return LLVMGetOperand(user, 0) != alloca && LLVMTypeOf(LLVMGetOperand(user, 0)) == type &&
               !LLVMGetVolatile(user);
    default:
        return ir_calls(user, "llvm.lifetime.");
    }
}

static bool is_promotable(LLVMValueRef alloca) {
    if (!ir_is_integer(LLVMGetOperand(alloca, 0), 1))
        return false;
    EACH_USE(use, alloca) {
        if (!is_promotable_use(alloca, LLVMGetUser(use)))
            return false;
    }
    return true;
}

static void find_locals(Locals *locals) {
    Lowering *lowering = locals->lowering;
    bool may_promote = true;
    bool is_unoptimised =
        lowering->is_instrumented ||
        ir_attribute(locals->function, LLVMAttributeFunctionIndex, lowering->attributes.optimise_none);
    EACH_BLOCK(block, locals->function) {
        EACH_INSTRUCTION(instruction, block) {
            LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
            if (opcode == LLVMCall || opcode == LLVMInvoke)
                may_promote = may_promote && !returns_twice(lowering, instruction);
            if (opcode != LLVMAlloca)
                continue;
            Local *local = ARENA_NEW(lowering->temporary, Local, 1);
            local->alloca = instruction;
            local->number = (uint32_t)locals->list.count;
            local->is_promoted =
                block == LLVMGetEntryBasicBlock(locals->function) && is_promotable(instruction);
            is_unoptimised = is_unoptimised || local->is_promoted;
            VECTOR_PUSH(lowering->temporary, locals->list, local);
            table_slot(lowering->temporary, &locals->by_alloca, instruction)->pointer = local;
        }
    }
    for (size_t i = 0; !may_promote && i < locals->list.count; i++)
        locals->list.items[i]->is_promoted = false;
    table_slot(lowering->scratch, &lowering->unoptimised_functions, locals->function)->number =
        is_unoptimised;
}

// Constants are shared, an alloca's declaration is that of its contents, and promotion deletes loads.
static bool can_carry_name(const Locals *locals, LLVMValueRef value) {
    if (LLVMIsALoadInst(value)) {
        const Local *source = table_get(&locals->by_alloca, LLVMGetOperand(value, 0)).pointer;
        return !source || !source->is_promoted;
    }
    return LLVMIsAArgument(value) || (LLVMIsAInstruction(value) && !LLVMIsAAllocaInst(value));
}

// Parameters are stored first and declared afterwards.
static bool follows_initialisation(LLVMValueRef point, LLVMValueRef alloca) {
    LLVMValueRef previous = LLVMGetPreviousInstruction(point);
    return LLVMIsAStoreInst(previous) && root_of_address(LLVMGetOperand(previous, 1)) == alloca;
}

static void add_event(Locals *locals, const Local *local, LLVMValueRef instruction) {
    VECTOR_PUSH(locals->lowering->temporary, locals->events, (LocalEvent){instruction, local});
}

static void mark_declaration(Locals *locals, const Local *local, LLVMValueRef point) {
    Lowering *lowering = locals->lowering;
    LLVMValueRef alloca = local->alloca;
    if (follows_initialisation(point, alloca))
        return;
    if (local->is_promoted) {
        add_event(locals, local, point);
    } else if (LLVMGetInstructionParent(point) != LLVMGetEntryBasicBlock(locals->function) &&
               fixed_size_of(lowering, alloca) != UNKNOWN_SIZE) {
        LLVMValueRef marker = lowering->markers.declare;
        LLVMPositionBuilderBefore(lowering->ir_builder, point);
        LLVMBuildCall2(lowering->ir_builder, LLVMGlobalGetValueType(marker), marker, &alloca, 1, "");
    }
}

static void apply_record(Locals *locals, const DebugRecord *record, LLVMValueRef point) {
    Lowering *lowering = locals->lowering;
    if (record->value && can_carry_name(locals, record->value))
        set_declaration(lowering, record->value, record->declaration);
    if (!record->address)
        return;
    locals->has_declarations = true;
    Local *local = table_get(&locals->by_alloca, record->address).pointer;
    if (!local)
        return;
    Declaration *declaration = arena_copy(lowering->scratch, record->declaration, sizeof *declaration);
    if (record->is_declaration) {
        declaration->position = position_of_instruction(lowering, point);
        mark_declaration(locals, local, point);
    }
    local->declaration = declaration;
}

// The promoted local that the instruction allocates, loads, stores or marks the lifetime of.
static const Local *promoted_local_of(const Locals *locals, LLVMValueRef instruction, LLVMOpcode opcode) {
    LLVMValueRef address = NULL;
    if (opcode == LLVMAlloca)
        address = instruction;
    else if (opcode == LLVMLoad || opcode == LLVMStore)
        address = LLVMGetOperand(instruction, opcode == LLVMStore);
    else if (opcode == LLVMCall && ir_calls(instruction, "llvm.lifetime."))
        address = LLVMGetOperand(instruction, LLVMGetNumArgOperands(instruction) - 1);
    const Local *local = address ? table_get(&locals->by_alloca, address).pointer : NULL;
    return local && local->is_promoted ? local : NULL;
}

static void scan_instruction(Locals *locals, LLVMValueRef instruction) {
    LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
    const Local *local = promoted_local_of(locals, instruction, opcode);
    DebugRecord record;
    if (local) {
        if (opcode != LLVMCall || ir_calls(instruction, "llvm.lifetime.start"))
            add_event(locals, local, instruction);
    } else if (opcode == LLVMCall && read_debug_record(locals->lowering, instruction, &record)) {
        apply_record(locals, &record, instruction);
    } else {
        return;
    }
    VECTOR_PUSH(locals->lowering->temporary, locals->obsolete, instruction);
}

static void name_locals(const Locals *locals) {
    for (size_t i = 0; i < locals->list.count; i++) {
        Local *local = locals->list.items[i];
        if (!local->declaration && !locals->has_declarations)
            local->declaration = guess_declaration(locals->lowering, local->alloca);
        if (!local->is_promoted)
            set_declaration(locals->lowering, local->alloca, local->declaration);
    }
}

// A value goes by the name of the first variable that it is assigned to.
static void name_assigned_values(const Locals *locals) {
    EACH_BLOCK(block, locals->function) {
        EACH_INSTRUCTION(instruction, block) {
            if (!LLVMIsAStoreInst(instruction))
                continue;
            const Local *local = table_get(&locals->by_alloca, LLVMGetOperand(instruction, 1)).pointer;
            LLVMValueRef value = LLVMGetOperand(instruction, 0);
            if (local && local->declaration && local->declaration->name &&
                LLVMTypeOf(value) == LLVMGetAllocatedType(local->alloca) && can_carry_name(locals, value))
                set_declaration(locals->lowering, value, local->declaration);
        }
    }
}

static void name_parameters(Lowering *lowering, LLVMValueRef function) {
    for (LLVMValueRef each = LLVMGetFirstParam(function); each; each = LLVMGetNextParam(each))
        if (!declaration_of(lowering, each))
            set_declaration(lowering, each, guess_declaration(lowering, each));
}

static void erase_obsolete(const Locals *locals) {
    // Promoted allocas are in the entry block, so backwards they come after their users.
    for (size_t i = locals->obsolete.count; i-- > 0;)
        LLVMInstructionEraseFromParent(locals->obsolete.items[i]);
}

void promote_locals(Lowering *lowering, LLVMValueRef function) {
    Locals locals = {.lowering = lowering, .function = function};
    find_locals(&locals);
    EACH_BLOCK(block, function) {
        EACH_INSTRUCTION(instruction, block) {
            scan_instruction(&locals, instruction);
        }
    }
    name_locals(&locals);
    name_assigned_values(&locals);
    name_parameters(lowering, function);
    if (locals.events.count)
        rewrite_as_ssa(lowering, function, &locals.events, locals.list.count);
    erase_obsolete(&locals);
}
