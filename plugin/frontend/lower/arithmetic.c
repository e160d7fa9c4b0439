// Integer arithmetic, and the checks that come from instructions rather than from UBSan's handlers.
#include "plugin/frontend/lower/draft.h"

#include <string.h>

// The conditions of sanitizers are not the user's code.
static bool is_instrumentation(const Draft *draft, LLVMValueRef instruction) {
    return LLVMGetMetadata(instruction, draft->lowering->metadata.no_sanitize) != NULL;
}

// The pointer that the value is the whole of, or NULL.
static LLVMValueRef pointer_in(const Draft *draft, LLVMValueRef value) {
    if (ir_opcode(value) != LLVMPtrToInt)
        return NULL;
    LLVMValueRef pointer = LLVMGetOperand(value, 0);
    Type type = lower_type(draft->lowering, LLVMTypeOf(pointer));
    bool is_whole =
        type.kind == TYPE_POINTER && lower_type(draft->lowering, LLVMTypeOf(value)).bits == type.bits;
    return is_whole ? pointer : NULL;
}

static bool is_distance(const Draft *draft, LLVMValueRef value) {
    return ir_opcode(value) == LLVMSub && pointer_in(draft, LLVMGetOperand(value, 0)) &&
           pointer_in(draft, LLVMGetOperand(value, 1));
}

// Clang multiplies the index of a row of a variable-length array by the row's length.
static bool scales_row_index(const Draft *draft) {
    LLVMValueRef product = draft->instruction;
    if (ir_name_starts(product, "vla.index"))
        return true;
    LLVMUseRef use = LLVMGetFirstUse(product);
    return draft->lowering->is_instrumented && ir_opcode(product) == LLVMMul && !*ir_name(product) && use &&
           LLVMIsAGetElementPtrInst(LLVMGetUser(use));
}

// The parts of complex integers have no flags, so their signedness is unknown.
static bool is_part_of_complex(LLVMValueRef instruction) {
    const char *name = ir_name(instruction);
    bool is_arithmetic = ir_name_starts(instruction, "add.") || ir_name_starts(instruction, "sub.") ||
                         ir_name_starts(instruction, "mul.") || ir_name_starts(instruction, "neg.");
    return is_arithmetic && (name[4] == 'r' || name[4] == 'i');
}

static void check_overflow(Draft *draft, Operation operation, bool is_signed, bool is_fatal) {
    emit_check(draft, CHECK_OVERFLOW, is_signed ? RULE_SIGNED_OVERFLOW : RULE_UNSIGNED_OVERFLOW,
               (Operation){.arithmetic = operation.arithmetic,
                           .is_signed = is_signed,
                           .is_fatal = is_fatal,
                           .a = operation.a,
                           .b = operation.b});
}

// A decrement is the addition of -1.
static void check_unsigned_overflow(Draft *draft, Operation operation) {
    Variable right = draft->values.items[operation.b].variable;
    if (operation.arithmetic == ARITHMETIC_ADD && right.kind == VARIABLE_INTEGER && right.integer < 0) {
        operation.arithmetic = ARITHMETIC_SUB;
        operation.b = integer_constant(draft, right.type.bits, (Integer)(0 - (Natural)right.integer));
    }
    check_overflow(draft, operation, false, false);
}

static void check_wrapping(Draft *draft, Operation *operation) {
    LLVMValueRef instruction = draft->instruction;
    if (LLVMGetNSW(instruction)) {
        if (is_instrumentation(draft, instruction) || scales_row_index(draft))
            return;
        operation->no_signed_wrap = true;
        check_overflow(draft, *operation, true, draft->is_unoptimised);
    } else if (draft->is_unoptimised && is_part_of_complex(instruction)) {
        VariableId unknown = new_variable(draft, VARIABLE_ARBITRARY, (Type){.kind = TYPE_OPAQUE});
        check_overflow(draft, (Operation){.arithmetic = operation->arithmetic, .a = unknown, .b = unknown},
                       true, false);
    } else if (!draft->lowering->is_instrumented && is_rule_on(draft->lowering, RULE_UNSIGNED_OVERFLOW) &&
               !is_instrumentation(draft, instruction) && !ir_name_starts(instruction, "idx.neg")) {
        check_unsigned_overflow(draft, *operation);
    }
}

static bool scales_distance(const Draft *draft, const Operation *operation) {
    return operation->is_exact && is_distance(draft, LLVMGetOperand(draft->instruction, 0));
}

static void check_division(Draft *draft, const Operation *operation) {
    if (take_pending_check(draft, HANDLER_DIVIDE) || scales_distance(draft, operation) ||
        (operation->is_exact && draft->lowering->is_instrumented))
        return;
    bool is_signed = operation->arithmetic == ARITHMETIC_SDIV || operation->arithmetic == ARITHMETIC_SREM;
    emit_check(draft, CHECK_DIVISOR, RULE_DIVISION_BY_ZERO,
               (Operation){.is_fatal = true, .is_signed = is_signed, .a = operation->b});
    if (is_signed)
        check_overflow(draft,
                       (Operation){.arithmetic = ARITHMETIC_SDIV, .a = operation->a, .b = operation->b}, true,
                       true);
}

// Such as those that extract a bit-field. They are by a valid constant.
static bool is_compilers_shift(const Draft *draft, const Operation *operation) {
    const Variable *amount = &draft->values.items[operation->b].variable;
    if (amount->kind != VARIABLE_INTEGER || amount->integer < 0 || amount->integer >= amount->type.bits)
        return false;
    if (draft->lowering->is_instrumented)
        return !ir_name_starts(draft->instruction, "shl") && !ir_name_starts(draft->instruction, "shr");
    return ir_name_starts(draft->instruction, "bf.") || scales_distance(draft, operation);
}

static void check_shift(Draft *draft, Operation *operation) {
    if (take_pending_check(draft, HANDLER_SHIFT)) {
        operation->no_signed_wrap = draft->pending.checks_base;
        return;
    }
    operation->no_signed_wrap = operation->arithmetic == ARITHMETIC_SHL && LLVMGetNSW(draft->instruction);
    if (is_instrumentation(draft, draft->instruction) ||
        (!operation->no_signed_wrap && is_compilers_shift(draft, operation)))
        return;
    emit_check(draft, CHECK_SHIFT, RULE_INVALID_SHIFT,
               (Operation){.is_fatal = draft->is_unoptimised,
                           .is_signed = true,
                           .checks_base = operation->no_signed_wrap,
                           .a = operation->a,
                           .b = operation->b});
}

// The optimiser writes a signed multiplication by a power of two as `shl nsw`, whose base may be negative.
static bool lower_shift_as_product(Draft *draft, Operation operation) {
    Variable amount = draft->values.items[operation.b].variable;
    if (draft->is_unoptimised || operation.arithmetic != ARITHMETIC_SHL || !LLVMGetNSW(draft->instruction) ||
        amount.kind != VARIABLE_INTEGER || amount.integer < 0 || amount.integer + 1 >= amount.type.bits)
        return false;
    emit_check(draft, CHECK_SHIFT, RULE_INVALID_SHIFT,
               (Operation){.is_signed = true, .a = operation.a, .b = operation.b});
    operation.arithmetic = ARITHMETIC_MUL;
    operation.b = integer_constant(draft, amount.type.bits, (Integer)1 << amount.integer);
    operation.no_signed_wrap = true;
    check_overflow(draft, operation, true, false);
    emit_value(draft, ASSIGN_ARITHMETIC, operation);
    return true;
}

static void lower_distance(Draft *draft) {
    VariableId left = variable_of(draft, pointer_in(draft, LLVMGetOperand(draft->instruction, 0)));
    VariableId right = variable_of(draft, pointer_in(draft, LLVMGetOperand(draft->instruction, 1)));
    emit_value(draft, ASSIGN_DISTANCE, (Operation){.a = left, .b = right});
}

void lower_arithmetic(Draft *draft, Arithmetic arithmetic) {
    LLVMValueRef instruction = draft->instruction;
    if (arithmetic == ARITHMETIC_SUB && !LLVMGetNSW(instruction) && is_distance(draft, instruction)) {
        lower_distance(draft);
        return;
    }
    Operation operation = {.arithmetic = (uint8_t)arithmetic, .a = operand_of(draft, instruction, 0)};
    operation.b = operand_of(draft, instruction, 1);
    operation.is_exact = (arithmetic == ARITHMETIC_SDIV || arithmetic == ARITHMETIC_UDIV ||
                          arithmetic == ARITHMETIC_LSHR || arithmetic == ARITHMETIC_ASHR) &&
                         LLVMGetExact(instruction);
    if (lower_shift_as_product(draft, operation))
        return;
    if (arithmetic <= ARITHMETIC_MUL)
        check_wrapping(draft, &operation);
    else if (arithmetic <= ARITHMETIC_UREM)
        check_division(draft, &operation);
    else if (arithmetic <= ARITHMETIC_ASHR)
        check_shift(draft, &operation);
    emit_value(draft, ASSIGN_ARITHMETIC, operation);
}

// Reads the operation from a name such as llvm.sadd.with.overflow.i32.
static bool read_overflow_call(Draft *draft, LLVMValueRef call, Operation *operation) {
    const char *name = ir_calls(call, "llvm.") ? ir_name(ir_callee(call)) + strlen("llvm.") : "";
    if (strlen(name) < 4 || strncmp(name + 4, ".with.overflow", strlen(".with.overflow")) != 0)
        return false;
    operation->is_signed = name[0] == 's';
    operation->arithmetic = name[1] == 'a'   ? ARITHMETIC_ADD
                            : name[1] == 's' ? ARITHMETIC_SUB
                                             : ARITHMETIC_MUL;
    operation->a = operand_of(draft, call, 0);
    operation->b = operand_of(draft, call, 1);
    return true;
}

// The check comes first, since the arithmetic may rely on it.
void lower_overflow_call(Draft *draft) {
    Operation operation = {0};
    if (read_overflow_call(draft, draft->instruction, &operation) &&
        is_instrumentation(draft, draft->instruction)) {
        HandlerKind handler = draft->blocks.items[draft->block].handler.kind;
        if (HANDLER_ADD <= handler && handler <= HANDLER_NEGATE)
            lower_handler(draft);
        else // -ftrapv, or the user's own sanitizer
            check_overflow(draft, operation, operation.is_signed, false);
    }
    emit_havoc(draft, (Operation){.result = current_result(draft)});
}

bool lower_overflow_result(Draft *draft) {
    LLVMValueRef call = LLVMGetOperand(draft->instruction, 0);
    Operation operation = {0};
    if (!read_overflow_call(draft, call, &operation))
        return false;
    if (LLVMGetIndices(draft->instruction)[0] == 1) {
        emit_value(draft, ASSIGN_OVERFLOWS, operation);
        return true;
    }
    operation.no_signed_wrap =
        operation.is_signed && draft->lowering->is_instrumented && is_instrumentation(draft, call);
    emit_value(draft, ASSIGN_ARITHMETIC, operation);
    return true;
}

void lower_truncation(Draft *draft) {
    VariableId operand = operand_of(draft, draft->instruction, 0);
    Type target = type_of(draft, current_result(draft));
    // A truncation to one bit reads a _Bool. The signs are completed once they are inferred.
    if (!draft->lowering->is_instrumented && target.bits != 1 &&
        !is_instrumentation(draft, draft->instruction))
        emit_check(draft, CHECK_CONVERSION, RULE_LOSSY_CONVERSION,
                   (Operation){.a = operand, .target = target});
    emit_value(draft, ASSIGN_RESIZE, (Operation){.a = operand});
}

void check_float_to_integer(Draft *draft, bool is_signed) {
    if (take_pending_check(draft, HANDLER_FLOAT_CAST))
        return;
    Operation check = {.is_fatal = draft->is_unoptimised, .target = type_of(draft, current_result(draft))};
    check.target.is_signed = is_signed;
    check.a = check.target.kind == TYPE_OPAQUE
                  ? new_variable(draft, VARIABLE_ARBITRARY, (Type){.kind = TYPE_OPAQUE})
                  : operand_of(draft, draft->instruction, 0);
    emit_check(draft, CHECK_FLOAT_TO_INT, RULE_FLOAT_TO_INT, check);
}
