// Small questions about LLVM values that the C API does not answer directly.
#ifndef AI_PLUGIN_FRONTEND_LOWER_IR_H
#define AI_PLUGIN_FRONTEND_LOWER_IR_H

#include "domains/range.h"
#include "plugin/frontend/lower/each.h"

#include <llvm-c/Core.h>
#include <llvm-c/Target.h>

// Empty if it has none.
const char *ir_name(LLVMValueRef value);
bool ir_name_starts(LLVMValueRef value, const char *prefix);
// Of an instruction or a constant expression; 0 for other values and for NULL.
LLVMOpcode ir_opcode(LLVMValueRef value);
LLVMTypeKind ir_type_kind(LLVMValueRef value);
// The function that a call instruction names, or NULL for all other values.
LLVMValueRef ir_callee(LLVMValueRef value);
bool ir_calls(LLVMValueRef value, const char *prefix);
bool ir_is_conditional_branch(LLVMValueRef value);

// Whether it is a scalar integer constant of at most 64 bits.
bool ir_is_small_integer(LLVMValueRef value);
bool ir_is_integer(LLVMValueRef value, int64_t expected);
// Of a scalar constant of at most 128 bits, sign-extended. The builder only folds.
Integer ir_integer(LLVMBuilderRef builder, LLVMValueRef constant);
// The characters of a constant global C string, or NULL.
const char *ir_string(LLVMValueRef global);

// With and without the padding that separates array elements; -1 unless it is fixed.
int64_t ir_size(LLVMTargetDataRef layout, LLVMTypeRef type);
int64_t ir_store_size(LLVMTargetDataRef layout, LLVMTypeRef type);

unsigned ir_attribute_kind(const char *name);
// Of a function, or of a call or else its callee. NULL if it is absent.
LLVMAttributeRef ir_attribute(LLVMValueRef value, LLVMAttributeIndex index, unsigned kind);

#endif
