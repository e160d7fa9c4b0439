// Calls of functions, of inline assembly, and of the markers that promotion left.
#include "plugin/frontend/lower/draft.h"

#include <string.h>

// The `memory` attribute has two bits for each kind of memory, of which the higher allows writing.
#define WRITE_BITS UINT64_C(0xAAAAAAAAAAAAAAAA)

static uint64_t memory_effects(const Lowering *lowering, LLVMValueRef call) {
    LLVMAttributeRef effects = ir_attribute(call, LLVMAttributeFunctionIndex, lowering->attributes.memory);
    return effects ? LLVMGetEnumAttributeValue(effects) : UINT64_MAX;
}

bool may_write_memory(const Lowering *lowering, LLVMValueRef call) {
    return (memory_effects(lowering, call) & WRITE_BITS) != 0;
}

bool may_access_memory(const Lowering *lowering, LLVMValueRef call) {
    return memory_effects(lowering, call) != 0;
}

void check_call(Draft *draft) {
    const Lowering *lowering = draft->lowering;
    LLVMValueRef call = draft->instruction;
    LLVMValueRef callee = LLVMGetCalledValue(call);
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++) {
        LLVMAttributeRef by_value = ir_attribute(call, i + 1, lowering->attributes.by_value);
        if (by_value)
            check_access(draft,
                         (Access){.address = LLVMGetOperand(call, i),
                                  .size = ir_size(lowering->layout, LLVMGetTypeAttributeValue(by_value)),
                                  .member = member_at(draft->lowering, call, i)});
    }
    check_lengths(draft);
    bool is_direct = LLVMIsAGlobalValue(callee) && LLVMGetLinkage(callee) != LLVMExternalWeakLinkage;
    if (!is_direct && !LLVMIsAInlineAsm(callee))
        emit_check(draft, CHECK_NOT_NULL, RULE_NULL_DEREFERENCE,
                   (Operation){.is_fatal = true, .a = callee_of(draft, call)});
}

// `allocsize` packs the numbers of two arguments, of which the second may be missing.
static void note_promised_result(const Lowering *lowering, LLVMValueRef call, Operation *operation) {
    operation->returns_nonnull =
        ir_attribute(call, LLVMAttributeReturnIndex, lowering->attributes.nonnull) != NULL;
    LLVMAttributeRef size =
        ir_attribute(call, LLVMAttributeFunctionIndex, lowering->attributes.allocation_size);
    uint64_t numbers = size ? LLVMGetEnumAttributeValue(size) : UINT64_MAX;
    if (numbers >> 32 < operation->argument_count)
        operation->b = operation->arguments[numbers >> 32];
    if ((uint32_t)numbers < operation->argument_count)
        operation->c = operation->arguments[(uint32_t)numbers];
}

void emit_call(Draft *draft) {
    const Lowering *lowering = draft->lowering;
    LLVMValueRef call = draft->instruction;
    LLVMValueRef callee = LLVMGetCalledValue(call);
    Operation operation = {.result = current_result(draft),
                           .writes_memory = may_write_memory(lowering, call),
                           .runs_code = true};
    if (LLVMIsAInlineAsm(callee) || (LLVMIsAFunction(callee) && ir_name_starts(callee, "llvm."))) {
        operation.runs_code = operation.writes_memory;
        emit_havoc(draft, operation);
        return;
    }
    operation.kind = OPERATION_CALL;
    operation.returns_twice = returns_twice(lowering, call);
    operation.a = callee_of(draft, call);
    operation.argument_count = LLVMGetNumArgOperands(call);
    VariableId *arguments = ARENA_NEW(draft->arena, VariableId, operation.argument_count);
    for (unsigned i = 0; i < operation.argument_count; i++)
        arguments[i] = operand_of(draft, call, i);
    operation.arguments = arguments;
    operation.record = record_of(draft->lowering, call, 0);
    operation.source_record = record_of(draft->lowering, call, 1);
    note_promised_result(lowering, call, &operation);
    emit(draft, operation);
}

static bool lower_marker(Draft *draft, LLVMValueRef callee) {
    const Lowering *lowering = draft->lowering;
    if (callee == lowering->markers.uninitialised) {
        emit(draft,
             (Operation){.kind = OPERATION_HAVOC, .is_uninitialised = true, .result = current_result(draft)});
        return true;
    }
    if (callee == lowering->markers.declare) {
        LLVMValueRef alloca = LLVMGetOperand(draft->instruction, 0);
        forget_bytes(draft, alloca, fixed_size_of(lowering, alloca), true);
        return true;
    }
    return false;
}

// A rerouted failure is a mark on the block's arc instead.
static void lower_failed_assertion(Draft *draft, const char *text) {
    const Lowering *lowering = draft->lowering;
    if (ir_type_kind(draft->instruction) != LLVMVoidTypeKind)
        emit(draft, (Operation){.kind = OPERATION_HAVOC, .result = current_result(draft)});
    if (!table_get(&lowering->failed_assertions, LLVMGetNextInstruction(draft->instruction)).number)
        emit_check(draft, CHECK_NOT_REACHED, RULE_ASSERTION,
                   (Operation){.is_fatal = true, .text = arena_string(lowering->arena, text, strlen(text))});
}

void lower_call(Draft *draft) {
    LLVMValueRef callee = ir_callee(draft->instruction);
    if (lower_marker(draft, callee))
        return;
    const char *assertion = failed_assertion_text(draft->lowering, draft->instruction);
    if (assertion) {
        lower_failed_assertion(draft, assertion);
    } else if (callee && ir_name_starts(callee, "llvm.")) {
        lower_intrinsic(draft, callee);
    } else {
        check_call(draft);
        emit_call(draft);
    }
}
