// Source variables from debug information.
#include "plugin/frontend/lower/lowering.h"
#include "plugin/frontend/lower/versions.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

// Operands of metadata nodes that the C API has no accessor for.
enum { VARIABLE_NAME = 1, VARIABLE_TYPE = 3, SUBPROGRAM_TYPE = 4 };
enum { MAX_TYPEDEF_DEPTH = 64 };

void expose_debug_records(Lowering *lowering) {
    LLVMDIBuilderRef builder = LLVMCreateDIBuilder(lowering->module);
    lowering->empty_expression = LLVMDIBuilderCreateExpression(builder, NULL, 0);
    LLVMDisposeDIBuilder(builder);
    ir_records_to_calls(lowering->module, lowering->ir_builder, lowering->empty_expression);
}

void hide_debug_records(Lowering *lowering) {
    ir_restore_records(lowering->module);
}

// The encoding of a basic type is out of reach, but its name tells. Plain char depends on the target.
static Sign sign_of_basic_type(Arena *scratch, LLVMMetadataRef type) {
    size_t length = 0;
    const char *characters = LLVMDITypeGetName(type, &length);
    const char *name = arena_string(scratch, characters, length);
    if (strstr(name, "unsigned") || strcmp(name, "_Bool") == 0 || strcmp(name, "bool") == 0)
        return SIGN_UNSIGNED;
    return strcmp(name, "char") == 0 ? SIGN_UNKNOWN : SIGN_SIGNED;
}

Sign sign_of_type(Arena *scratch, LLVMValueRef type) {
    for (unsigned depth = 0; type && depth < MAX_TYPEDEF_DEPTH; depth++) {
        LLVMMetadataKind kind = LLVMGetMetadataKind(LLVMValueAsMetadata(type));
        if (kind == LLVMDIBasicTypeMetadataKind)
            return sign_of_basic_type(scratch, LLVMValueAsMetadata(type));
        if (kind != LLVMDIDerivedTypeMetadataKind && kind != LLVMDICompositeTypeMetadataKind)
            break;
        type = LLVMGetOperand(type, IR_BASE_TYPE_OPERAND);
    }
    return SIGN_UNKNOWN;
}

static LLVMValueRef as_value(LLVMValueRef owner, LLVMMetadataRef node) {
    return node ? LLVMMetadataAsValue(LLVMGetTypeContext(LLVMTypeOf(owner)), node) : NULL;
}

// A function type has its list of types where others have their base type.
LLVMValueRef debug_signature_of(LLVMValueRef function) {
    LLVMValueRef subprogram = as_value(function, LLVMGetSubprogram(function));
    LLVMValueRef type = subprogram ? LLVMGetOperand(subprogram, SUBPROGRAM_TYPE) : NULL;
    return type ? LLVMGetOperand(type, IR_BASE_TYPE_OPERAND) : NULL;
}

Sign sign_of_result(Lowering *lowering, LLVMValueRef function) {
    LLVMValueRef types = debug_signature_of(function);
    return types && LLVMGetNumOperands(types) > 0
               ? sign_of_type(lowering->temporary, LLVMGetOperand(types, 0))
               : SIGN_UNKNOWN;
}

static const char *name_of_variable(Lowering *lowering, LLVMValueRef variable) {
    LLVMValueRef string = LLVMGetOperand(variable, VARIABLE_NAME);
    unsigned length = 0;
    const char *characters = string ? LLVMGetMDString(string, &length) : NULL;
    const char *name = length ? arena_string(lowering->arena, characters, length) : NULL;
    return name && strncmp(name, "__vla_expr", strlen("__vla_expr")) != 0 ? name : NULL;
}

static const Declaration *declaration_of_variable(Lowering *lowering, LLVMValueRef variable) {
    TableValue *known = table_slot(lowering->scratch, &lowering->declarations_of_metadata, variable);
    if (!known->constant) {
        LLVMMetadataRef node = LLVMValueAsMetadata(variable);
        Declaration *declaration = ARENA_NEW(lowering->scratch, Declaration, 1);
        declaration->name = name_of_variable(lowering, variable);
        declaration->sign = sign_of_type(lowering->temporary, LLVMGetOperand(variable, VARIABLE_TYPE));
        declaration->position = (Position){file_of_metadata(lowering, LLVMDIVariableGetFile(node)),
                                           LLVMDIVariableGetLine(node), 0};
        known->constant = declaration;
    }
    return known->constant;
}

// The value in an operand of the call, if the record is about just that value and the whole variable.
static LLVMValueRef plain_operand(const Lowering *lowering, LLVMValueRef call, unsigned index) {
    LLVMValueRef wrapped = LLVMGetOperand(call, index);
    bool is_plain = LLVMValueAsMetadata(LLVMGetOperand(call, 2)) == lowering->empty_expression;
    return is_plain && LLVMIsAValueAsMetadata(wrapped) ? LLVMGetOperand(wrapped, 0) : NULL;
}

bool read_debug_record(Lowering *lowering, LLVMValueRef instruction, DebugRecord *record) {
    if (!LLVMIsADbgInfoIntrinsic(instruction))
        return false;
    *record = (DebugRecord){.is_declaration = LLVMIsADbgDeclareInst(instruction) != NULL};
    if (!LLVMIsADbgVariableIntrinsic(instruction))
        return true;
    record->declaration = declaration_of_variable(lowering, LLVMGetOperand(instruction, 1));
    if (record->is_declaration)
        record->address = plain_operand(lowering, instruction, 0);
    else
        record->value = plain_operand(lowering, instruction, 0);
    if (ir_calls(instruction, "llvm.dbg.assign"))
        record->address = plain_operand(lowering, instruction, 4);
    return true;
}

static LLVMValueRef variable_of_global(LLVMValueRef global) {
    size_t count = 0;
    LLVMValueMetadataEntry *entries = LLVMGlobalCopyAllMetadata(global, &count);
    LLVMMetadataRef variable = NULL;
    for (unsigned i = 0; i < count && !variable; i++) {
        LLVMMetadataRef node = LLVMValueMetadataEntriesGetMetadata(entries, i);
        if (LLVMGetMetadataKind(node) == LLVMDIGlobalVariableExpressionMetadataKind)
            variable = LLVMDIGlobalVariableExpressionGetVariable(node);
    }
    LLVMDisposeValueMetadataEntries(entries);
    return as_value(global, variable);
}

const Declaration *declaration_of_global(Lowering *lowering, LLVMValueRef global) {
    LLVMValueRef variable = variable_of_global(global);
    return variable ? declaration_of_variable(lowering, variable) : NULL;
}

LLVMValueRef debug_type_of_global(LLVMValueRef global) {
    LLVMValueRef variable = variable_of_global(global);
    return variable ? LLVMGetOperand(variable, VARIABLE_TYPE) : NULL;
}
