// Promotes locals to SSA values, and keeps what promotion would lose: names, and that an uninitialised
// local holds one arbitrary value.
#include "plugin/lower/lowering.h"

#include <llvm-c/Error.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <stdlib.h>
#include <string.h>

// mem2reg names phis after their alloca, so this prefix and a number lead from a phi to its variable.
#define PROMOTED_PREFIX "ai.local."

typedef struct {
    LLVMValueRef alloca;
    const Declaration *declaration;
    bool is_promoted;
} Local;

typedef struct {
    Lowering *lowering;
    LLVMValueRef function;
    VECTOR(Local *) list;
    Table by_alloca;
    bool has_declarations;
} Locals;

void declare_markers(Lowering *lowering) {
    // Calls bring their own function types.
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(lowering->context), NULL, 0, true);
    lowering->markers.uninitialised = LLVMAddFunction(lowering->module, "ai.uninitialised", type);
    lowering->markers.declare = LLVMAddFunction(lowering->module, "ai.declare", type);
    lowering->markers.keep = LLVMAddFunction(lowering->module, "ai.keep", type);
}

static void insert_before(Lowering *lowering, LLVMValueRef instruction) {
    LLVMPositionBuilderBefore(lowering->ir_builder, instruction);
}

static void insert_marker(Lowering *lowering, LLVMValueRef marker, LLVMValueRef alloca) {
    LLVMBuildCall2(lowering->ir_builder, LLVMGlobalGetValueType(marker), marker, &alloca, 1, "");
}

static void set_declaration(Lowering *lowering, LLVMValueRef value, const Declaration *declaration) {
    TableValue *known = table_slot(lowering->scratch, &lowering->declarations, value);
    if (!known->constant)
        known->constant = declaration;
}

static void insert_uninitialised_store(Lowering *lowering, const Local *local) {
    LLVMTypeRef type = LLVMFunctionType(LLVMGetAllocatedType(local->alloca), NULL, 0, false);
    LLVMValueRef value =
        LLVMBuildCall2(lowering->ir_builder, type, lowering->markers.uninitialised, NULL, 0, "");
    LLVMBuildStore(lowering->ir_builder, value, local->alloca);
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

static void mark_declaration(const Locals *locals, const Local *local, LLVMValueRef point) {
    Lowering *lowering = locals->lowering;
    if (follows_initialisation(point, local->alloca))
        return;
    insert_before(lowering, point);
    if (local->is_promoted)
        insert_uninitialised_store(lowering, local);
    else if (LLVMGetInstructionParent(point) != LLVMGetEntryBasicBlock(locals->function) &&
             fixed_size_of(lowering, local->alloca) != UNKNOWN_SIZE)
        insert_marker(lowering, lowering->markers.declare, local->alloca);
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

static void consume_debug_records(Locals *locals) {
    EACH_BLOCK(block, locals->function) {
        LLVMValueRef next = LLVMGetFirstInstruction(block);
        while (next) {
            LLVMValueRef instruction = next;
            next = LLVMGetNextInstruction(instruction);
            DebugRecord record;
            if (read_debug_record(locals->lowering, instruction, &record)) {
                apply_record(locals, &record, instruction);
                LLVMInstructionEraseFromParent(instruction);
            } else if (ir_calls(instruction, "llvm.lifetime.start")) {
                LLVMValueRef address = LLVMGetOperand(instruction, LLVMGetNumArgOperands(instruction) - 1);
                const Local *local = table_get(&locals->by_alloca, address).pointer;
                if (local && local->is_promoted)
                    mark_declaration(locals, local, instruction);
            }
        }
    }
}

static void prepare_local(const Locals *locals, Local *local) {
    Lowering *lowering = locals->lowering;
    if (!local->declaration && !locals->has_declarations)
        local->declaration = guess_declaration(lowering, local->alloca);
    insert_before(lowering, LLVMGetNextInstruction(local->alloca));
    if (!local->is_promoted) {
        // mem2reg repeats itself, and would take a local whose address only a promoted one held.
        insert_marker(lowering, lowering->markers.keep, local->alloca);
        set_declaration(lowering, local->alloca, local->declaration);
        return;
    }
    insert_uninitialised_store(lowering, local);
    const char *name = arena_format(lowering->temporary, PROMOTED_PREFIX "%zu", lowering->promoted.count);
    LLVMSetValueName2(local->alloca, name, strlen(name));
    VECTOR_PUSH(lowering->scratch, lowering->promoted, local->declaration);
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

void prepare_locals(Lowering *lowering, LLVMValueRef function) {
    Locals locals = {.lowering = lowering, .function = function};
    find_locals(&locals);
    consume_debug_records(&locals);
    for (size_t i = 0; i < locals.list.count; i++)
        prepare_local(&locals, locals.list.items[i]);
    name_assigned_values(&locals);
    for (LLVMValueRef parameter = LLVMGetFirstParam(function); parameter;
         parameter = LLVMGetNextParam(parameter))
        if (!declaration_of(lowering, parameter))
            set_declaration(lowering, parameter, guess_declaration(lowering, parameter));
    LLVMRemoveEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, lowering->attributes.optimise_none);
}

void promote_locals(Lowering *lowering) {
    if (!lowering->promoted.count)
        return;
    LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
    // Should it fail, the locals stay in memory, which is only less precise.
    LLVMErrorRef error = LLVMRunPasses(lowering->module, "function(mem2reg)", NULL, options);
    if (error)
        LLVMConsumeError(error);
    LLVMDisposePassBuilderOptions(options);
}

const Declaration *declaration_of(const Lowering *lowering, LLVMValueRef value) {
    if (LLVMIsAPHINode(value) && ir_name_starts(value, PROMOTED_PREFIX)) {
        size_t index = strtoul(ir_name(value) + strlen(PROMOTED_PREFIX), NULL, 10);
        return index < lowering->promoted.count ? lowering->promoted.items[index] : NULL;
    }
    return table_get(&lowering->declarations, value).constant;
}
