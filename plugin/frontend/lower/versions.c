#include "plugin/frontend/lower/versions.h"

#include "plugin/frontend/lower/each.h"

#include <llvm-c/DebugInfo.h>
#include <llvm/Config/llvm-config.h>
#include <stdbool.h>
#include <string.h>

#if LLVM_VERSION_MAJOR >= 22

const unsigned IR_BASE_TYPE_OPERAND = 5;

LLVMOpcode ir_plain_opcode(LLVMOpcode opcode) {
    return opcode == LLVMPtrToAddr ? LLVMPtrToInt : opcode;
}

LLVMValueRef ir_case_value(LLVMValueRef instruction, unsigned successor) {
    return LLVMGetSwitchCaseValue(instruction, successor);
}

// The address in an assignment's record is out of reach, so it counts as a record of the value.
static void call_for_record(LLVMModuleRef module, LLVMBuilderRef builder, LLVMDbgRecordRef record,
                            LLVMMetadataRef empty_expression) {
    LLVMContextRef context = LLVMGetModuleContext(module);
    LLVMMetadataRef expression = LLVMDbgVariableRecordGetExpression(record);
    LLVMValueRef value = expression == empty_expression ? LLVMDbgVariableRecordGetValue(record, 0) : NULL;
    LLVMValueRef arguments[] = {LLVMMetadataAsValue(context, value ? LLVMValueAsMetadata(value)
                                                                   : LLVMMDNodeInContext2(context, NULL, 0)),
                                LLVMMetadataAsValue(context, LLVMDbgVariableRecordGetVariable(record)),
                                LLVMMetadataAsValue(context, expression)};
    const char *name =
        LLVMDbgRecordGetKind(record) == LLVMDbgRecordDeclare ? "llvm.dbg.declare" : "llvm.dbg.value";
    LLVMValueRef callee =
        LLVMGetIntrinsicDeclaration(module, LLVMLookupIntrinsicID(name, strlen(name)), NULL, 0);
    LLVMValueRef call = LLVMBuildCall2(builder, LLVMGlobalGetValueType(callee), callee, arguments, 3, "");
    LLVMInstructionSetDebugLoc(call, LLVMDbgRecordGetDebugLoc(record));
}

static void call_for_records(LLVMModuleRef module, LLVMBuilderRef builder, LLVMValueRef instruction,
                             LLVMMetadataRef empty_expression) {
    for (LLVMDbgRecordRef each = LLVMGetFirstDbgRecord(instruction); each;
         each = LLVMGetNextDbgRecord(each)) {
        LLVMPositionBuilderBefore(builder, instruction);
        if (LLVMDbgRecordGetKind(each) != LLVMDbgRecordLabel)
            call_for_record(module, builder, each, empty_expression);
    }
}

// LLVM no longer converts records, but they can be read. They stay beside their calls.
void ir_records_to_calls(LLVMModuleRef module, LLVMBuilderRef builder, LLVMMetadataRef empty_expression) {
    for (LLVMValueRef each = LLVMGetFirstFunction(module); each; each = LLVMGetNextFunction(each)) {
        EACH_BLOCK(block, each) {
            EACH_INSTRUCTION(instruction, block) {
                call_for_records(module, builder, instruction, empty_expression);
            }
        }
    }
}

void ir_restore_records(LLVMModuleRef module) {
    (void)module;
}

#else

const unsigned IR_BASE_TYPE_OPERAND = 3;

LLVMOpcode ir_plain_opcode(LLVMOpcode opcode) {
    return opcode;
}

LLVMValueRef ir_case_value(LLVMValueRef instruction, unsigned successor) {
    return LLVMGetOperand(instruction, 2 * successor);
}

// Records cannot be read, but LLVM converts them.
void ir_records_to_calls(LLVMModuleRef module, LLVMBuilderRef builder, LLVMMetadataRef empty_expression) {
    (void)builder;
    (void)empty_expression;
    LLVMSetIsNewDbgInfoFormat(module, false);
}

void ir_restore_records(LLVMModuleRef module) {
    LLVMSetIsNewDbgInfoFormat(module, true);
}

#endif
