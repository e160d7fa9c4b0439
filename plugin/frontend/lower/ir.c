#include "plugin/frontend/lower/ir.h"

#include "plugin/frontend/lower/versions.h"

#include <string.h>

const char *ir_name(LLVMValueRef value) {
    size_t length = 0;
    const char *name = LLVMGetValueName2(value, &length);
    return length ? name : "";
}

bool ir_name_starts(LLVMValueRef value, const char *prefix) {
    return strncmp(ir_name(value), prefix, strlen(prefix)) == 0;
}

LLVMOpcode ir_opcode(LLVMValueRef value) {
    if (LLVMIsAInstruction(value))
        return ir_plain_opcode(LLVMGetInstructionOpcode(value));
    return LLVMIsAConstantExpr(value) ? ir_plain_opcode(LLVMGetConstOpcode(value)) : 0;
}

LLVMTypeKind ir_type_kind(LLVMValueRef value) {
    return LLVMGetTypeKind(LLVMTypeOf(value));
}

LLVMValueRef ir_callee(LLVMValueRef value) {
    return LLVMIsACallInst(value) ? LLVMIsAFunction(LLVMGetCalledValue(value)) : NULL;
}

bool ir_calls(LLVMValueRef value, const char *prefix) {
    LLVMValueRef callee = ir_callee(value);
    return callee && ir_name_starts(callee, prefix);
}

bool ir_is_conditional_branch(LLVMValueRef value) {
    return LLVMIsABranchInst(value) && LLVMIsConditional(value);
}

bool ir_is_small_integer(LLVMValueRef value) {
    return LLVMIsAConstantInt(value) && ir_type_kind(value) == LLVMIntegerTypeKind &&
           LLVMGetIntTypeWidth(LLVMTypeOf(value)) <= 64;
}

bool ir_is_integer(LLVMValueRef value, int64_t expected) {
    return ir_is_small_integer(value) && LLVMConstIntGetSExtValue(value) == expected;
}

Integer ir_integer(LLVMBuilderRef builder, LLVMValueRef constant) {
    if (ir_is_small_integer(constant))
        return LLVMConstIntGetSExtValue(constant);
    LLVMTypeRef type = LLVMTypeOf(constant);
    LLVMTypeRef word = LLVMInt64TypeInContext(LLVMGetTypeContext(type));
    LLVMValueRef shifted = LLVMBuildAShr(builder, constant, LLVMConstInt(type, 64, false), "");
    Natural high = LLVMConstIntGetZExtValue(LLVMConstTrunc(shifted, word));
    return (Integer)(high << 64 | LLVMConstIntGetZExtValue(LLVMConstTrunc(constant, word)));
}

const char *ir_string(LLVMValueRef global) {
    LLVMValueRef data = LLVMIsAGlobalVariable(global) ? LLVMGetInitializer(global) : NULL;
    if (!LLVMIsAConstantDataArray(data) || !LLVMIsConstantString(data))
        return NULL;
    size_t length = 0;
    const char *text = LLVMGetAsString(data, &length);
    return memchr(text, '\0', length) ? text : NULL;
}

static bool has_fixed_size(LLVMTypeRef type) {
    if (!LLVMTypeIsSized(type))
        return false;
    // A sized struct that holds a scalable vector holds nothing else.
    for (;;) {
        LLVMTypeKind kind = LLVMGetTypeKind(type);
        if (kind == LLVMArrayTypeKind)
            type = LLVMGetElementType(type);
        else if (kind == LLVMStructTypeKind && LLVMCountStructElementTypes(type))
            type = LLVMStructGetTypeAtIndex(type, 0);
        else
            return kind != LLVMScalableVectorTypeKind && kind != LLVMTargetExtTypeKind;
    }
}

static int64_t checked_size(unsigned long long size) {
    return size <= INT64_MAX ? (int64_t)size : -1;
}

int64_t ir_size(LLVMTargetDataRef layout, LLVMTypeRef type) {
    return has_fixed_size(type) ? checked_size(LLVMABISizeOfType(layout, type)) : -1;
}

int64_t ir_store_size(LLVMTargetDataRef layout, LLVMTypeRef type) {
    return has_fixed_size(type) ? checked_size(LLVMStoreSizeOfType(layout, type)) : -1;
}

unsigned ir_attribute_kind(const char *name) {
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

LLVMAttributeRef ir_attribute(LLVMValueRef value, LLVMAttributeIndex index, unsigned kind) {
    if (!LLVMIsAFunction(value)) {
        LLVMAttributeRef attribute = LLVMGetCallSiteEnumAttribute(value, index, kind);
        LLVMValueRef callee = LLVMIsAFunction(LLVMGetCalledValue(value));
        if (attribute || !callee || LLVMGlobalGetValueType(callee) != LLVMGetCalledFunctionType(value))
            return attribute;
        value = callee;
    }
    return LLVMGetEnumAttributeAtIndex(value, index, kind);
}
