// LLVM's intrinsics, by a table of names.
#include "plugin/frontend/lower/draft.h"

#include <string.h>

typedef struct Intrinsic Intrinsic;

struct Intrinsic {
    const char *name; // after "llvm.", and up to a dot or the end
    void (*lower)(Draft *draft, const Intrinsic *intrinsic);
    uint8_t kind;      // AssignKind or OperationKind
    uint8_t operation; // Arithmetic, RealBinary or RealUnary; or whether it is signed
};

static void lower_nothing(Draft *draft, const Intrinsic *intrinsic) {
    (void)intrinsic;
    if (current_result(draft))
        emit(draft, (Operation){.kind = OPERATION_HAVOC, .result = current_result(draft)});
}

static void lower_unary(Draft *draft, const Intrinsic *intrinsic) {
    emit_value(
        draft, intrinsic->kind,
        (Operation){.real_unary = intrinsic->operation, .a = operand_of(draft, draft->instruction, 0)});
}

static void lower_binary(Draft *draft, const Intrinsic *intrinsic) {
    Operation operation = {.arithmetic = intrinsic->operation, .a = operand_of(draft, draft->instruction, 0)};
    operation.b = operand_of(draft, draft->instruction, 1);
    emit_value(draft, intrinsic->kind, operation);
}

// The second operand says whether the least number gives poison.
static void lower_absolute(Draft *draft, const Intrinsic *intrinsic) {
    LLVMValueRef operand = LLVMGetOperand(draft->instruction, 0);
    if (!LLVMIsNull(LLVMGetOperand(draft->instruction, 1))) {
        Operation check = {
            .arithmetic = ARITHMETIC_SUB, .is_signed = true, .is_fatal = draft->is_unoptimised};
        check.a = variable_of(draft, LLVMConstNull(LLVMTypeOf(operand)));
        check.b = variable_of(draft, operand);
        emit_check(draft, CHECK_OVERFLOW, RULE_SIGNED_OVERFLOW, check);
    }
    lower_unary(draft, intrinsic);
}

static void lower_multiply_add(Draft *draft, const Intrinsic *intrinsic) {
    Type type = type_of(draft, current_result(draft));
    if (type.kind != TYPE_FLOAT) {
        lower_nothing(draft, intrinsic);
        return;
    }
    VariableId product = new_variable(draft, VARIABLE_DEFINED, type);
    emit_real_product(draft, product);
    emit_value(
        draft, ASSIGN_REAL_BINARY,
        (Operation){.real_binary = REAL_ADD, .a = product, .b = operand_of(draft, draft->instruction, 2)});
}

static void lower_overflow(Draft *draft, const Intrinsic *intrinsic) {
    (void)intrinsic;
    lower_overflow_call(draft);
}

static void lower_strict_cast(Draft *draft, const Intrinsic *intrinsic) {
    check_float_to_integer(draft, intrinsic->operation);
    emit_value(draft, ASSIGN_REAL_TO_INTEGER,
               (Operation){.is_signed = intrinsic->operation, .a = operand_of(draft, draft->instruction, 0)});
}

static void lower_block(Draft *draft, const Intrinsic *intrinsic) {
    lower_block_operation(draft, intrinsic->kind, intrinsic->name);
}

static void lower_lifetime_start(Draft *draft, const Intrinsic *intrinsic) {
    (void)intrinsic;
    LLVMValueRef address = LLVMGetOperand(draft->instruction, LLVMGetNumArgOperands(draft->instruction) - 1);
    forget_bytes(draft, address, fixed_size_of(draft->lowering, address), true);
}

// At least the size of the target's va_list.
static int64_t size_of_argument_list(const Lowering *lowering) {
    static const struct {
        const char *architecture;
        int64_t size;
    } structs[] = {{"x86_64", 24},   {"amd64", 24}, {"aarch64", 32},   {"arm64", 32},   {"s390x", 32},
                   {"powerpc-", 12}, {"ppc-", 12},  {"powerpcle", 12}, {"hexagon", 12}, {"xtensa", 12}};
    const char *target = LLVMGetTarget(lowering->module);
    bool is_pointer = strstr(target, "windows") || (strstr(target, "apple") && target[0] == 'a');
    for (size_t i = 0; !is_pointer && i < COUNT_OF(structs); i++)
        if (strncmp(target, structs[i].architecture, strlen(structs[i].architecture)) == 0)
            return structs[i].size;
    return *target ? lowering->program->pointer_bits / 8 : 32;
}

static void lower_argument_list(Draft *draft, const Intrinsic *intrinsic) {
    (void)intrinsic;
    LLVMValueRef address = LLVMGetOperand(draft->instruction, 0);
    int64_t size = size_of_argument_list(draft->lowering);
    int64_t available = fixed_size_of(draft->lowering, root_of_address(address));
    if (lower_type(draft->lowering, LLVMTypeOf(address)).kind == TYPE_POINTER)
        forget_bytes(draft, address, 0 <= available && available < size ? available : size, false);
    else
        emit_havoc(draft, (Operation){.writes_memory = true});
}

// What __builtin_setjmp becomes: a call of unknown code that may return again.
static void lower_jump_target(Draft *draft, const Intrinsic *intrinsic) {
    (void)intrinsic;
    VariableId *buffer = ARENA_NEW(draft->arena, VariableId, 1);
    *buffer = operand_of(draft, draft->instruction, 0);
    VariableId callee = new_variable(draft, VARIABLE_ARBITRARY, type_of(draft, *buffer));
    emit(draft, (Operation){.kind = OPERATION_CALL,
                            .writes_memory = true,
                            .runs_code = true,
                            .returns_twice = true,
                            .result = current_result(draft),
                            .a = callee,
                            .arguments = buffer,
                            .argument_count = 1});
}

static bool holds_pointers(LLVMValueRef value) {
    LLVMTypeRef type = LLVMTypeOf(value);
    if (LLVMGetTypeKind(type) == LLVMVectorTypeKind || LLVMGetTypeKind(type) == LLVMScalableVectorTypeKind)
        type = LLVMGetElementType(type);
    return LLVMGetTypeKind(type) == LLVMPointerTypeKind;
}

// Masked and target-specific accesses have an unknown extent, so their checks stay unproved.
static void lower_unknown(Draft *draft, const Intrinsic *intrinsic) {
    (void)intrinsic;
    const Lowering *lowering = draft->lowering;
    LLVMValueRef call = draft->instruction;
    bool writes = may_write_memory(lowering, call);
    for (unsigned i = 0; may_access_memory(lowering, call) && i < LLVMGetNumArgOperands(call); i++)
        if (holds_pointers(LLVMGetOperand(call, i)))
            check_access(
                draft,
                (Access){.address = LLVMGetOperand(call, i), .size = UNKNOWN_SIZE, .is_write = writes});
    emit_havoc(draft, (Operation){.result = current_result(draft),
                                  .writes_memory = writes,
                                  .runs_code = writes && !ir_attribute(call, LLVMAttributeFunctionIndex,
                                                                       lowering->attributes.no_callback)});
}

// The first match counts, and the empty name matches all.
static const Intrinsic intrinsics[] = {
    {"sadd.with.overflow", lower_overflow, 0, 0},
    {"uadd.with.overflow", lower_overflow, 0, 0},
    {"ssub.with.overflow", lower_overflow, 0, 0},
    {"usub.with.overflow", lower_overflow, 0, 0},
    {"smul.with.overflow", lower_overflow, 0, 0},
    {"umul.with.overflow", lower_overflow, 0, 0},
    {"memcpy", lower_block, OPERATION_COPY, 0},
    {"memmove", lower_block, OPERATION_COPY, 0},
    {"memset", lower_block, OPERATION_FILL, 0},
    {"lifetime.start", lower_lifetime_start, 0, 0},
    {"va_start", lower_argument_list, 0, 0},
    {"va_copy", lower_argument_list, 0, 0},
    {"eh.sjlj.setjmp", lower_jump_target, 0, 0},
    {"expect", lower_unary, ASSIGN_COPY, 0},
    {"threadlocal.address", lower_unary, ASSIGN_COPY, 0},
    {"annotation", lower_unary, ASSIGN_COPY, 0},
    {"ptr.annotation", lower_unary, ASSIGN_COPY, 0},
    {"ssa.copy", lower_unary, ASSIGN_COPY, 0},
    {"launder.invariant.group", lower_unary, ASSIGN_COPY, 0},
    {"strip.invariant.group", lower_unary, ASSIGN_COPY, 0},
    {"arithmetic.fence", lower_unary, ASSIGN_COPY, 0},
    {"abs", lower_absolute, ASSIGN_ABSOLUTE, 0},
    {"ctlz", lower_unary, ASSIGN_COUNT_BITS, 0},
    {"cttz", lower_unary, ASSIGN_COUNT_BITS, 0},
    {"ctpop", lower_unary, ASSIGN_COUNT_BITS, 0},
    {"smin", lower_binary, ASSIGN_ARITHMETIC, ARITHMETIC_SMIN},
    {"smax", lower_binary, ASSIGN_ARITHMETIC, ARITHMETIC_SMAX},
    {"umin", lower_binary, ASSIGN_ARITHMETIC, ARITHMETIC_UMIN},
    {"umax", lower_binary, ASSIGN_ARITHMETIC, ARITHMETIC_UMAX},
    {"fmuladd", lower_multiply_add, 0, 0},
    {"fma", lower_multiply_add, 0, 0},
    {"minnum", lower_binary, ASSIGN_REAL_BINARY, REAL_MIN},
    {"maxnum", lower_binary, ASSIGN_REAL_BINARY, REAL_MAX},
    {"copysign", lower_binary, ASSIGN_REAL_BINARY, REAL_COPYSIGN},
    {"fabs", lower_unary, ASSIGN_REAL_UNARY, REAL_ABSOLUTE},
    {"sqrt", lower_unary, ASSIGN_REAL_UNARY, REAL_SQRT},
    {"floor", lower_unary, ASSIGN_REAL_UNARY, REAL_FLOOR},
    {"ceil", lower_unary, ASSIGN_REAL_UNARY, REAL_CEIL},
    {"trunc", lower_unary, ASSIGN_REAL_UNARY, REAL_TRUNC},
    {"round", lower_unary, ASSIGN_REAL_UNARY, REAL_ROUND},
    {"roundeven", lower_unary, ASSIGN_REAL_UNARY, REAL_ROUND},
    {"rint", lower_unary, ASSIGN_REAL_UNARY, REAL_ROUND},
    {"nearbyint", lower_unary, ASSIGN_REAL_UNARY, REAL_ROUND},
    {"experimental.constrained.fptosi", lower_strict_cast, 0, true},
    {"experimental.constrained.fptoui", lower_strict_cast, 0, false},
    {"experimental.constrained", lower_nothing, 0, 0},
    {"experimental.noalias.scope.decl", lower_nothing, 0, 0},
    {"lifetime.end", lower_nothing, 0, 0},
    {"invariant", lower_nothing, 0, 0},
    {"va_end", lower_nothing, 0, 0},
    {"stacksave", lower_nothing, 0, 0},
    {"stackrestore", lower_nothing, 0, 0},
    {"prefetch", lower_nothing, 0, 0},
    {"assume", lower_nothing, 0, 0},
    {"objectsize", lower_nothing, 0, 0},
    {"is.constant", lower_nothing, 0, 0},
    {"var.annotation", lower_nothing, 0, 0},
    {"donothing", lower_nothing, 0, 0},
    {"sideeffect", lower_nothing, 0, 0},
    {"trap", lower_nothing, 0, 0}, // `unreachable` follows
    {"ubsantrap", lower_nothing, 0, 0},
    {"", lower_unknown, 0, 0},
};

static const Intrinsic *find_intrinsic(LLVMValueRef callee) {
    // The verifier vouches for the signature only of those that LLVM knows.
    if (!LLVMGetIntrinsicID(callee))
        return &intrinsics[COUNT_OF(intrinsics) - 1];
    const char *name = ir_name(callee) + strlen("llvm.");
    for (const Intrinsic *row = intrinsics;; row++) {
        size_t length = strlen(row->name);
        if (!length || (strncmp(name, row->name, length) == 0 && (name[length] == '.' || !name[length])))
            return row;
    }
}

void lower_intrinsic(Draft *draft, LLVMValueRef callee) {
    TableValue *known = table_slot(draft->lowering->scratch, &draft->lowering->intrinsics, callee);
    if (!known->constant)
        known->constant = find_intrinsic(callee);
    const Intrinsic *intrinsic = known->constant;
    intrinsic->lower(draft, intrinsic);
}
