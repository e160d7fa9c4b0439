// What differs in the C API between the versions of LLVM that we support.
#ifndef AI_PLUGIN_FRONTEND_LOWER_VERSIONS_H
#define AI_PLUGIN_FRONTEND_LOWER_VERSIONS_H

#include <llvm-c/Core.h>

// Which operand of a derived or composite type's metadata is the type that it is based on.
extern const unsigned IR_BASE_TYPE_OPERAND;

// `ptrtoaddr` counts as `ptrtoint`, which gives the same bits and only lets more escape.
LLVMOpcode ir_plain_opcode(LLVMOpcode opcode);
// The value for which a switch goes to that successor; successor 0 is the default.
LLVMValueRef ir_case_value(LLVMValueRef instruction, unsigned successor);

// Gives each debug record of a variable a call of an intrinsic, which has a place among the instructions.
// The caller erases those calls and then calls ir_restore_records.
void ir_records_to_calls(LLVMModuleRef module, LLVMBuilderRef builder, LLVMMetadataRef empty_expression);
void ir_restore_records(LLVMModuleRef module);

#endif
