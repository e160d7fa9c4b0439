// Dispatches on instructions, and lowers those that only compute a value.
#include "plugin/frontend/lower/draft.h"

static void lower_unary(Draft *draft, AssignKind kind, Operation operation) {
    operation.a = operand_of(draft, draft->instruction, 0);
    emit_value(draft, kind, operation);
}

static void lower_binary(Draft *draft, AssignKind kind, Operation operation) {
    operation.a = operand_of(draft, draft->instruction, 0);
    operation.b = operand_of(draft, draft->instruction, 1);
    emit_value(draft, kind, operation);
}

static void lower_unknown_value(Draft *draft) {
    emit_havoc(draft, (Operation){.result = current_result(draft)});
}

static void lower_comparison(Draft *draft) {
    static const struct {
        Comparison comparison;
        bool is_swapped;
    } predicates[] = {
        [LLVMIntEQ] = {COMPARE_EQ, false},   [LLVMIntNE] = {COMPARE_NE, false},
        [LLVMIntUGT] = {COMPARE_ULT, true},  [LLVMIntUGE] = {COMPARE_ULE, true},
        [LLVMIntULT] = {COMPARE_ULT, false}, [LLVMIntULE] = {COMPARE_ULE, false},
        [LLVMIntSGT] = {COMPARE_SLT, true},  [LLVMIntSGE] = {COMPARE_SLE, true},
        [LLVMIntSLT] = {COMPARE_SLT, false}, [LLVMIntSLE] = {COMPARE_SLE, false},
    };
    LLVMIntPredicate predicate = LLVMGetICmpPredicate(draft->instruction);
    Operation operation = {.comparison = (uint8_t)predicates[predicate].comparison};
    operation.a = operand_of(draft, draft->instruction, predicates[predicate].is_swapped);
    operation.b = operand_of(draft, draft->instruction, !predicates[predicate].is_swapped);
    emit_value(draft, ASSIGN_COMPARE, operation);
}

static bool is_negation_of(const Draft *draft, VariableId negation, VariableId operand) {
    uint32_t step = draft->values.items[negation].step;
    const Operation *definition = step ? &draft->steps.items[step - 1].operation : NULL;
    if (!definition || definition->kind != OPERATION_ASSIGN || definition->variant != ASSIGN_ARITHMETIC)
        return false;
    const Variable *minuend = &draft->values.items[definition->a].variable;
    return definition->arithmetic == ARITHMETIC_SUB && definition->b == operand &&
           minuend->kind == VARIABLE_INTEGER && minuend->integer == 0;
}

// `x < 0 ? -x : x` is what abs() becomes under UBSan.
static void lower_select(Draft *draft) {
    LLVMValueRef condition = LLVMGetOperand(draft->instruction, 0);
    Operation operation = {.a = variable_of(draft, condition)};
    operation.b = operand_of(draft, draft->instruction, 1);
    operation.c = operand_of(draft, draft->instruction, 2);
    if (LLVMIsAICmpInst(condition) && LLVMGetICmpPredicate(condition) == LLVMIntSLT &&
        LLVMGetOperand(condition, 0) == LLVMGetOperand(draft->instruction, 2) &&
        LLVMIsNull(LLVMGetOperand(condition, 1)) && is_negation_of(draft, operation.b, operation.c))
        emit_value(draft, ASSIGN_ABSOLUTE, (Operation){.a = operation.c});
    else
        emit_value(draft, ASSIGN_SELECT, operation);
}

void emit_real_product(Draft *draft, VariableId result) {
    VariableId left = operand_of(draft, draft->instruction, 0);
    VariableId right = operand_of(draft, draft->instruction, 1);
    if (left == right && draft->values.items[left].variable.kind != VARIABLE_ARBITRARY)
        emit_assignment(draft, ASSIGN_REAL_UNARY,
                        (Operation){.real_unary = REAL_SQUARE, .result = result, .a = left});
    else
        emit_assignment(draft, ASSIGN_REAL_BINARY,
                        (Operation){.real_binary = REAL_MUL, .result = result, .a = left, .b = right});
}

static void lower_real_product(Draft *draft) {
    if (type_of(draft, current_result(draft)).kind == TYPE_FLOAT)
        emit_real_product(draft, current_result(draft));
    else
        lower_unknown_value(draft);
}

static bool cannot_be_poison(const Draft *draft, LLVMValueRef value) {
    const Lowering *lowering = draft->lowering;
    if (LLVMIsAArgument(value)) {
        VariableId parameter = (VariableId)table_get(&draft->variable_ids, value).number;
        return parameter <= draft->function->parameter_count &&
               ir_attribute(draft->source, parameter, lowering->attributes.no_undef);
    }
    if (LLVMIsALoadInst(value))
        return LLVMGetMetadata(value, lowering->metadata.no_undef) != NULL;
    if (LLVMIsACallInst(value))
        return ir_attribute(value, LLVMAttributeReturnIndex, lowering->attributes.no_undef) != NULL;
    return LLVMIsAConstantInt(value) || LLVMIsAConstantFP(value) || LLVMIsAAllocaInst(value) ||
           LLVMIsAFreezeInst(value);
}

static void lower_copy_if(Draft *draft, bool is_copy) {
    if (is_copy)
        lower_unary(draft, ASSIGN_COPY, (Operation){0});
    else
        lower_unknown_value(draft);
}

static void lower_element_access(Draft *draft, unsigned index_operand) {
    LLVMTypeRef vector = LLVMTypeOf(LLVMGetOperand(draft->instruction, 0));
    LLVMValueRef index = LLVMGetOperand(draft->instruction, index_operand);
    // A scalable vector has at least that many.
    unsigned length = LLVMGetVectorSize(vector);
    if (!ir_is_small_integer(index) || LLVMConstIntGetZExtValue(index) >= length) {
        Operation check = {.a = variable_of(draft, index)};
        check.b = size_constant(draft, LLVMGetTypeKind(vector) == LLVMVectorTypeKind ? length : UNKNOWN_SIZE);
        emit_check(draft, CHECK_INDEX, RULE_OUT_OF_BOUNDS, check);
    }
    lower_unknown_value(draft);
}

static bool lower_operator(Draft *draft, LLVMOpcode opcode) {
    static const struct {
        LLVMOpcode opcode;
        Arithmetic arithmetic;
    } integer_operators[] = {
        {LLVMAdd, ARITHMETIC_ADD},   {LLVMSub, ARITHMETIC_SUB},   {LLVMMul, ARITHMETIC_MUL},
        {LLVMSDiv, ARITHMETIC_SDIV}, {LLVMUDiv, ARITHMETIC_UDIV}, {LLVMSRem, ARITHMETIC_SREM},
        {LLVMURem, ARITHMETIC_UREM}, {LLVMShl, ARITHMETIC_SHL},   {LLVMLShr, ARITHMETIC_LSHR},
        {LLVMAShr, ARITHMETIC_ASHR}, {LLVMAnd, ARITHMETIC_AND},   {LLVMOr, ARITHMETIC_OR},
        {LLVMXor, ARITHMETIC_XOR},
    };
    static const struct {
        LLVMOpcode opcode;
        RealBinary operation;
    } real_operators[] = {
        {LLVMFAdd, REAL_ADD}, {LLVMFSub, REAL_SUB}, {LLVMFDiv, REAL_DIV}, {LLVMFRem, REAL_REM}};
    for (size_t i = 0; i < COUNT_OF(integer_operators); i++) {
        if (integer_operators[i].opcode == opcode) {
            lower_arithmetic(draft, integer_operators[i].arithmetic);
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(real_operators); i++) {
        if (real_operators[i].opcode == opcode) {
            lower_binary(draft, ASSIGN_REAL_BINARY,
                         (Operation){.real_binary = (uint8_t)real_operators[i].operation});
            return true;
        }
    }
    return false;
}

static bool lower_cast(Draft *draft, LLVMOpcode opcode) {
    switch (opcode) {
    case LLVMTrunc:
        lower_truncation(draft);
        return true;
    case LLVMZExt:
    case LLVMSExt:
        lower_unary(draft, ASSIGN_RESIZE, (Operation){.is_signed = opcode == LLVMSExt});
        return true;
    case LLVMFPToSI:
    case LLVMFPToUI:
        check_float_to_integer(draft, opcode == LLVMFPToSI);
        lower_unary(draft, ASSIGN_REAL_TO_INTEGER, (Operation){.is_signed = opcode == LLVMFPToSI});
        return true;
    case LLVMSIToFP:
    case LLVMUIToFP:
        lower_unary(draft, ASSIGN_INTEGER_TO_REAL, (Operation){.is_signed = opcode == LLVMSIToFP});
        return true;
    case LLVMFPTrunc:
    case LLVMFPExt:
        lower_unary(draft, ASSIGN_REAL_UNARY, (Operation){.real_unary = REAL_RESIZE});
        return true;
    case LLVMPtrToInt:
        lower_unary(draft, ASSIGN_POINTER_TO_INTEGER, (Operation){0});
        return true;
    case LLVMIntToPtr:
        lower_unary(draft, ASSIGN_INTEGER_TO_POINTER, (Operation){0});
        return true;
    case LLVMBitCast:
        lower_copy_if(draft,
                      LLVMTypeOf(draft->instruction) == LLVMTypeOf(LLVMGetOperand(draft->instruction, 0)));
        return true;
    case LLVMAddrSpaceCast:
        lower_unknown_value(draft);
        return true;
    default:
        return false;
    }
}

static bool lower_computation(Draft *draft, LLVMOpcode opcode) {
    switch (opcode) {
    case LLVMICmp:
        lower_comparison(draft);
        return true;
    case LLVMFCmp:
        lower_binary(draft, ASSIGN_REAL_COMPARE,
                     (Operation){.outcomes = (uint8_t)LLVMGetFCmpPredicate(draft->instruction)});
        return true;
    case LLVMFNeg:
        lower_unary(draft, ASSIGN_REAL_UNARY, (Operation){.real_unary = REAL_NEGATE});
        return true;
    case LLVMFMul:
        lower_real_product(draft);
        return true;
    case LLVMSelect:
        lower_select(draft);
        return true;
    case LLVMFreeze:
        lower_copy_if(draft, cannot_be_poison(draft, LLVMGetOperand(draft->instruction, 0)));
        return true;
    case LLVMExtractValue:
        if (!lower_overflow_result(draft))
            lower_unknown_value(draft);
        return true;
    case LLVMExtractElement:
    case LLVMInsertElement:
        lower_element_access(draft, opcode == LLVMExtractElement ? 1 : 2);
        return true;
    case LLVMInsertValue:
    case LLVMShuffleVector:
        lower_unknown_value(draft);
        return true;
    default:
        return lower_cast(draft, opcode) || lower_operator(draft, opcode);
    }
}

void lower_instruction(Draft *draft) {
    LLVMOpcode opcode = ir_opcode(draft->instruction);
    switch (opcode) {
    case LLVMAlloca:
        lower_alloca(draft);
        break;
    case LLVMLoad:
        lower_load(draft);
        break;
    case LLVMStore:
        lower_store(draft);
        break;
    case LLVMAtomicRMW:
    case LLVMAtomicCmpXchg:
        lower_atomic_update(draft);
        break;
    case LLVMFence:
        lower_fence(draft);
        break;
    case LLVMGetElementPtr:
        lower_gep(draft);
        break;
    case LLVMCall:
        lower_call(draft);
        break;
    default:
        if (!lower_computation(draft, opcode)) // va_arg and exception pads
            emit_havoc(draft, (Operation){.result = current_result(draft),
                                          .writes_memory = true,
                                          .runs_code = opcode != LLVMVAArg});
    }
}
