// Reads UBSan's instrumentation as checks. Each is a branch to a block that calls a handler with static
// data (a position and type descriptors) and with the operands, each packed into a word.
#include "plugin/frontend/lower/draft.h"

#include <stdlib.h>
#include <string.h>

#define HANDLER_PREFIX "__ubsan_handle_"

enum { DESCRIBES_INTEGER = 0, DESCRIBES_FLOAT = 1, DESCRIBES_BIT_INT = 2 };
enum { DATA_POSITION, DATA_FIRST_TYPE, DATA_SECOND_TYPE, DATA_CONVERSION_KIND, DATA_BIT_FIELD_WIDTH };
enum { MAX_SUBSCRIPT_SEARCH = 24 };

typedef struct {
    const char *name;
    unsigned bits; // 0 if unknown
    bool is_float, is_signed;
} Descriptor;

Handler handler_of_branch(const Lowering *lowering, LLVMValueRef terminator) {
    static const struct {
        const char *name;
        unsigned argument_count;
    } handlers[] = {
        [HANDLER_ADD] = {"add_overflow", 3},
        [HANDLER_SUB] = {"sub_overflow", 3},
        [HANDLER_MUL] = {"mul_overflow", 3},
        [HANDLER_NEGATE] = {"negate_overflow", 2},
        [HANDLER_DIVIDE] = {"divrem_overflow", 3},
        [HANDLER_SHIFT] = {"shift_out_of_bounds", 3},
        [HANDLER_INDEX] = {"out_of_bounds", 2},
        [HANDLER_FLOAT_CAST] = {"float_cast_overflow", 2},
        [HANDLER_CONVERSION] = {"implicit_conversion", 3},
    };
    if (!lowering->is_instrumented || !ir_is_conditional_branch(terminator))
        return (Handler){0};
    LLVMValueRef call =
        LLVMGetPreviousInstruction(LLVMGetBasicBlockTerminator(LLVMGetSuccessor(terminator, 1)));
    if (!ir_calls(call, HANDLER_PREFIX) || !LLVMGetMetadata(terminator, lowering->metadata.no_sanitize))
        return (Handler){0};
    const char *name = ir_name(ir_callee(call)) + strlen(HANDLER_PREFIX);
    for (HandlerKind kind = HANDLER_ADD; kind < COUNT_OF(handlers); kind++)
        if (strcmp(name, handlers[kind].name) == 0 &&
            LLVMGetNumArgOperands(call) == handlers[kind].argument_count &&
            LLVMIsAGlobalVariable(LLVMGetOperand(call, 0)) && LLVMGetInitializer(LLVMGetOperand(call, 0)))
            return (Handler){kind, terminator, call};
    return (Handler){0};
}

LLVMBasicBlockRef skip_instrumentation(const Draft *draft, LLVMValueRef terminator) {
    if (draft->blocks.items[draft->block].handler.kind != HANDLER_NONE)
        return LLVMGetSuccessor(terminator, 0);
    // The base of a shift is tested in a block of its own, and only if the amount is valid.
    LLVMBasicBlockRef merge = LLVMGetSuccessor(terminator, 1);
    bool leads_to_shift =
        draft->blocks.items[table_get(&draft->block_ids, merge).number].handler.kind == HANDLER_SHIFT;
    return leads_to_shift && LLVMGetMetadata(terminator, draft->lowering->metadata.no_sanitize) ? merge
                                                                                                : NULL;
}

static LLVMValueRef element_of(LLVMValueRef aggregate, unsigned index) {
    return aggregate ? LLVMGetAggregateElement(aggregate, index) : NULL;
}

static unsigned number_in(LLVMValueRef aggregate, unsigned index) {
    LLVMValueRef element = element_of(aggregate, index);
    return ir_is_small_integer(element) ? (unsigned)LLVMConstIntGetZExtValue(element) : 0;
}

static LLVMValueRef data_of(const Handler *handler) {
    return LLVMGetInitializer(LLVMGetOperand(handler->call, 0));
}

static Descriptor descriptor_of(const Handler *handler, unsigned index) {
    LLVMValueRef global = LLVMIsAGlobalVariable(element_of(data_of(handler), index));
    LLVMValueRef fields = global ? LLVMGetInitializer(global) : NULL;
    LLVMValueRef name = LLVMIsAConstantDataArray(element_of(fields, 2));
    size_t length = 0;
    Descriptor descriptor = {.name = name ? LLVMGetAsString(name, &length) : ""};
    unsigned details = number_in(fields, 1);
    unsigned kind = number_in(fields, 0);
    if (kind == DESCRIBES_FLOAT) {
        descriptor.is_float = true;
        descriptor.bits = details;
    } else if ((kind == DESCRIBES_INTEGER || kind == DESCRIBES_BIT_INT) && details < 64) {
        // The details give the width of the storage.
        const char *precise = strstr(descriptor.name, "_BitInt(");
        descriptor.bits =
            precise ? (unsigned)strtoul(precise + strlen("_BitInt("), NULL, 10) : 1U << details / 2;
        descriptor.is_signed = details & 1;
    }
    return descriptor;
}

static Position position_of_handler(const Draft *draft, const Handler *handler) {
    LLVMValueRef fields = element_of(data_of(handler), DATA_POSITION);
    Position position = position_of_instruction(draft->lowering, handler->call);
    const char *path = ir_string(element_of(fields, 0));
    if (!number_in(fields, 1))
        return draft->position;
    // Debug information knows the file's directory too.
    if (position.line != number_in(fields, 1) && path) {
        const char *known = position.file->path;
        if (strlen(known) > strlen(path) || strcmp(path + strlen(path) - strlen(known), known) != 0)
            position.file = file_named(draft->lowering, path, draft->lowering->main_file->directory);
    }
    return (Position){position.file, number_in(fields, 1), number_in(fields, 2)};
}

static LLVMValueRef unpack_constant(const Lowering *lowering, LLVMValueRef word, Descriptor type) {
    if (!type.bits || type.bits > LLVMGetIntTypeWidth(LLVMTypeOf(word)))
        return word;
    LLVMValueRef bits = LLVMConstInt(LLVMIntTypeInContext(lowering->context, type.bits),
                                     LLVMConstIntGetZExtValue(word) & UINT64_MAX >> (64 - type.bits), false);
    if (!type.is_float)
        return bits;
    if (type.bits != 32 && type.bits != 64)
        return LLVMGetUndef(LLVMHalfTypeInContext(lowering->context));
    return LLVMConstBitCast(bits, type.bits == 32 ? LLVMFloatTypeInContext(lowering->context)
                                                  : LLVMDoubleTypeInContext(lowering->context));
}

// Undoes the packing, which is all in the handler's block: casts, or a store to a temporary.
static LLVMValueRef unpack(const Draft *draft, const Handler *handler, unsigned argument, Descriptor type) {
    LLVMValueRef value = LLVMGetOperand(handler->call, argument);
    if (ir_is_small_integer(value))
        return unpack_constant(draft->lowering, value, type);
    while (LLVMIsAInstruction(value) &&
           LLVMGetInstructionParent(value) == LLVMGetInstructionParent(handler->call)) {
        LLVMValueRef previous = LLVMGetPreviousInstruction(value);
        if (LLVMIsAPtrToIntInst(value) && LLVMIsAStoreInst(previous))
            value = LLVMGetOperand(previous, 0);
        else if (LLVMIsAZExtInst(value) || LLVMIsABitCastInst(value))
            value = LLVMGetOperand(value, 0);
        else
            return LLVMGetUndef(LLVMTypeOf(value));
    }
    return value;
}

static void check_overflow(Draft *draft, Arithmetic arithmetic, bool is_signed) {
    emit_check(draft, CHECK_OVERFLOW, is_signed ? RULE_SIGNED_OVERFLOW : RULE_UNSIGNED_OVERFLOW,
               (Operation){.arithmetic = (uint8_t)arithmetic,
                           .is_signed = is_signed,
                           .is_fatal = is_signed,
                           .a = variable_of(draft, draft->pending.left),
                           .b = variable_of(draft, draft->pending.right)});
}

static void check_division(Draft *draft, bool is_signed) {
    emit_check(
        draft, CHECK_DIVISOR, RULE_DIVISION_BY_ZERO,
        (Operation){.is_fatal = true, .is_signed = is_signed, .a = variable_of(draft, draft->pending.right)});
    if (is_signed)
        check_overflow(draft, ARITHMETIC_SDIV, true);
}

static void check_shift(Draft *draft, const Handler *handler) {
    LLVMValueRef condition = LLVMGetCondition(handler->branch);
    Descriptor amount = descriptor_of(handler, DATA_SECOND_TYPE);
    draft->pending.right = unpack(draft, handler, 2, amount);
    draft->pending.checks_base =
        descriptor_of(handler, DATA_FIRST_TYPE).is_signed &&
        LLVMIsAPHINode(ir_opcode(condition) == LLVMAnd ? LLVMGetOperand(condition, 1) : condition);
    emit_check(draft, CHECK_SHIFT, RULE_INVALID_SHIFT,
               (Operation){.is_fatal = true,
                           .is_signed = amount.is_signed,
                           .checks_base = draft->pending.checks_base,
                           .a = variable_of(draft, draft->pending.left),
                           .b = variable_of(draft, draft->pending.right)});
}

// The GEP, of those that make up the address, that selects that element of an array.
static LLVMValueRef subscript_in(LLVMValueRef address, Integer index) {
    for (unsigned step = 0; step < MAX_SUBSCRIPT_SEARCH && ir_opcode(address) == LLVMGetElementPtr; step++) {
        if (LLVMGetTypeKind(LLVMGetGEPSourceElementType(address)) == LLVMArrayTypeKind &&
            LLVMGetNumOperands(address) == 3 && ir_is_integer(LLVMGetOperand(address, 2), (int64_t)index))
            return address;
        address = LLVMGetOperand(address, 0);
    }
    return NULL;
}

// Where a constant subscript was folded away, the next GEP is that of some later expression.
static bool is_subscript_by(const Draft *draft, LLVMValueRef gep, Integer index) {
    LLVMValueRef last = LLVMGetOperand(gep, (unsigned)LLVMGetNumOperands(gep) - 1);
    return ir_is_small_integer(last) && LLVMConstIntGetSExtValue(last) == index &&
           position_of_instruction(draft->lowering, gep).line == draft->position.line;
}

// The handler is not told the array. Its GEP follows, or, if `index` is not NULL because that is constant,
// may have been folded into a later operand. NULL if it is not found.
static LLVMValueRef find_subscript(const Draft *draft, const Integer *index) {
    LLVMValueRef next = LLVMGetFirstInstruction(draft->pending.block);
    for (unsigned step = 0; next && step < MAX_SUBSCRIPT_SEARCH; step++) {
        if (LLVMIsAGetElementPtrInst(next) && (!index || (!step && is_subscript_by(draft, next, *index))))
            return next;
        for (int i = 0; index && i < LLVMGetNumOperands(next); i++) {
            LLVMValueRef subscript =
                subscript_in(LLVMIsAConstantExpr(LLVMGetOperand(next, (unsigned)i)), *index);
            if (subscript)
                return subscript;
        }
        bool is_checked = handler_of_branch(draft->lowering, next).kind != HANDLER_NONE;
        next = is_checked ? LLVMGetFirstInstruction(LLVMGetSuccessor(next, 0)) : LLVMGetNextInstruction(next);
    }
    return NULL;
}

// The first dimension in a name such as 'row' (aka 'int[3][5]'); -1 if there is none.
static Integer length_in_type_name(const char *name) {
    const char *canonical = strstr(name, "(aka ");
    const char *bracket = strchr(canonical ? canonical : name, '[');
    return bracket && bracket[1] >= '0' && bracket[1] <= '9' ? (Integer)strtoull(bracket + 1, NULL, 10) : -1;
}

static LLVMValueRef subscript_checked_by(const Handler *handler) {
    LLVMValueRef instruction = LLVMGetFirstInstruction(LLVMGetSuccessor(handler->branch, 0));
    while (LLVMIsACastInst(instruction) || LLVMIsABinaryOperator(instruction))
        instruction = LLVMGetNextInstruction(instruction);
    return LLVMIsAGetElementPtrInst(instruction);
}

// Clang 22 first tests that a signed bound is positive.
static LLVMValueRef comparison_with_bound(const Handler *handler) {
    LLVMValueRef condition = LLVMGetCondition(handler->branch);
    return ir_opcode(condition) == LLVMAnd ? LLVMGetOperand(condition, 1) : condition;
}

// Whether it selects from a flexible array member with `counted_by`. That of a counted pointer comes earlier.
static bool is_counted_subscript(LLVMValueRef subscript, LLVMValueRef condition) {
    LLVMValueRef bound = LLVMIsAICmpInst(condition) ? LLVMGetOperand(condition, 1) : NULL;
    if (!subscript || !bound || !is_count_load(LLVMIsACastInst(bound) ? LLVMGetOperand(bound, 0) : bound))
        return false;
    LLVMTypeRef array = LLVMGetGEPSourceElementType(subscript);
    return LLVMGetTypeKind(array) == LLVMArrayTypeKind && !LLVMGetArrayLength2(array) &&
           LLVMGetNumOperands(subscript) == 3;
}

// Clang 22 tells the handler the index after converting it to the type of the bound, which may cut off bits.
static LLVMValueRef original_index(const Draft *draft, const Handler *handler, Descriptor type) {
    LLVMValueRef subscript = subscript_checked_by(handler);
    if (is_counted_subscript(subscript, comparison_with_bound(handler)))
        return LLVMGetOperand(subscript, 2);
    LLVMValueRef index = unpack(draft, handler, 1, type);
    bool is_converted =
        LLVMIsACastInst(index) && LLVMGetMetadata(index, draft->lowering->metadata.no_sanitize);
    return is_converted ? LLVMGetOperand(index, 0) : index;
}

// The comparison was folded, so the bound is only in the array's type. Clang's verdict prevails over that.
static LLVMValueRef complete_folded_check(Draft *draft, const Handler *handler, Operation *check) {
    Variable variable = draft->values.items[check->a].variable;
    Integer index = variable.integer;
    if (index < 0 && !check->is_signed && variable.type.bits < 127)
        index += (Integer)1 << variable.type.bits;
    LLVMValueRef subscript = find_subscript(draft, &index);
    Integer length = length_in_type_name(descriptor_of(handler, DATA_FIRST_TYPE).name);
    if (length < 0 && subscript &&
        LLVMGetTypeKind(LLVMGetGEPSourceElementType(subscript)) == LLVMArrayTypeKind)
        length = LLVMGetArrayLength2(LLVMGetGEPSourceElementType(subscript));
    if (!LLVMIsNull(LLVMGetCondition(handler->branch))) {
        check->allows_end = length <= index;
        length = integer_max(length, index);
    } else if (index >= 0 && (length < 0 || length > index)) {
        length = index;
    }
    check->b = integer_constant(draft, draft->lowering->program->pointer_bits, integer_max(length, 0));
    return subscript;
}

static void check_index(Draft *draft, const Handler *handler) {
    Descriptor type = descriptor_of(handler, DATA_SECOND_TYPE);
    LLVMValueRef condition = comparison_with_bound(handler);
    LLVMValueRef subscript = NULL;
    Operation check = {.is_fatal = true, .is_signed = type.is_signed};
    check.a = variable_of(draft, original_index(draft, handler, type));
    if (LLVMIsAICmpInst(condition)) {
        check.b = operand_of(draft, condition, 1);
        check.allows_end = LLVMGetICmpPredicate(condition) == LLVMIntULE;
        subscript = find_subscript(draft, NULL);
    } else if (LLVMIsAConstantInt(condition) &&
               draft->values.items[check.a].variable.kind == VARIABLE_INTEGER) {
        subscript = complete_folded_check(draft, handler, &check);
    } else {
        check.b = size_constant(draft, UNKNOWN_SIZE);
    }
    check.text = subscript ? array_name(draft, LLVMGetOperand(subscript, 0)) : NULL;
    emit_check(draft, CHECK_INDEX, RULE_OUT_OF_BOUNDS, check);
    draft->last_index_check = draft->position;
    draft->checked_subscript = LLVMIsAInstruction(subscript);
    draft->is_subscript_counted =
        !check.allows_end && is_counted_subscript(draft->checked_subscript, condition);
}

static void check_cast(Draft *draft, const Handler *handler, bool is_signed) {
    Descriptor target = descriptor_of(handler, DATA_SECOND_TYPE);
    unsigned field_width =
        handler->kind == HANDLER_CONVERSION ? number_in(data_of(handler), DATA_BIT_FIELD_WIDTH) : 0;
    unsigned bits = field_width ? field_width : target.bits;
    Operation check = {.is_signed = is_signed, .a = variable_of(draft, draft->pending.left)};
    if (bits && bits <= 128)
        check.target = (Type){TYPE_INTEGER, (uint8_t)bits, target.is_signed};
    else
        check.a = new_variable(draft, VARIABLE_ARBITRARY, check.target);
    check.is_fatal = handler->kind == HANDLER_FLOAT_CAST;
    if (handler->kind == HANDLER_FLOAT_CAST)
        emit_check(draft, CHECK_FLOAT_TO_INT, RULE_FLOAT_TO_INT, check);
    else
        emit_check(draft, CHECK_CONVERSION, RULE_LOSSY_CONVERSION, check);
}

// The descriptor of a _BitInt may give only the width of its storage; an operand knows better.
static Descriptor type_of_operands(const Draft *draft, const Handler *handler) {
    Descriptor type = descriptor_of(handler, DATA_FIRST_TYPE);
    LLVMValueRef witness = NULL;
    if (handler->kind <= HANDLER_NEGATE && LLVMIsACallInst(draft->instruction))
        witness = LLVMGetOperand(draft->instruction, 0);
    for (unsigned i = 1; handler->kind == HANDLER_DIVIDE && i <= 2; i++)
        if (!LLVMIsAConstantInt(LLVMGetOperand(handler->call, i)))
            witness = unpack(draft, handler, i, type);
    if (witness && ir_type_kind(witness) == LLVMIntegerTypeKind)
        type.bits = LLVMGetIntTypeWidth(LLVMTypeOf(witness));
    return type;
}

static void emit_checks(Draft *draft, const Handler *handler) {
    static const Arithmetic operations[] = {
        [HANDLER_ADD] = ARITHMETIC_ADD, [HANDLER_SUB] = ARITHMETIC_SUB, [HANDLER_MUL] = ARITHMETIC_MUL};
    Descriptor type = type_of_operands(draft, handler);
    DraftCheck *pending = &draft->pending;
    *pending = (DraftCheck){.kind = handler->kind, .block = LLVMGetSuccessor(handler->branch, 0)};
    pending->left = unpack(draft, handler, 1, type);
    switch (handler->kind) {
    case HANDLER_NEGATE:
        pending->right = pending->left;
        pending->left = LLVMConstNull(LLVMTypeOf(pending->right));
        check_overflow(draft, ARITHMETIC_SUB, type.is_signed);
        break;
    case HANDLER_DIVIDE:
        pending->right = unpack(draft, handler, 2, type);
        check_division(draft, type.is_signed);
        break;
    case HANDLER_SHIFT:
        check_shift(draft, handler);
        break;
    case HANDLER_INDEX:
        check_index(draft, handler);
        break;
    case HANDLER_FLOAT_CAST:
    case HANDLER_CONVERSION:
        check_cast(draft, handler, type.is_signed);
        break;
    case HANDLER_ADD:
    case HANDLER_SUB:
    case HANDLER_MUL:
        pending->right = unpack(draft, handler, 2, type);
        check_overflow(draft, operations[handler->kind], type.is_signed);
        break;
    case HANDLER_NONE:
        break;
    }
}

void lower_handler(Draft *draft) {
    const Handler *handler = &draft->blocks.items[draft->block].handler;
    if (handler->kind == HANDLER_NONE || draft->is_handler_lowered)
        return;
    draft->is_handler_lowered = true;
    Position position = draft->position;
    draft->position = position_of_handler(draft, handler);
    emit_checks(draft, handler);
    draft->position = position;
}

// The amount of a shift is converted to the type of its base, and the handler gets the original.
static bool is_same_operand(LLVMValueRef operand, LLVMValueRef checked) {
    if (ir_is_small_integer(operand) && ir_is_small_integer(checked))
        return LLVMConstIntGetZExtValue(operand) == LLVMConstIntGetZExtValue(checked);
    return operand == checked || (LLVMIsACastInst(operand) && LLVMGetOperand(operand, 0) == checked) ||
           (LLVMIsAConstantInt(operand) && LLVMIsAConstantInt(checked) &&
            LLVMTypeOf(operand) != LLVMTypeOf(checked));
}

bool take_pending_check(Draft *draft, HandlerKind kind) {
    DraftCheck *pending = &draft->pending;
    LLVMValueRef instruction = draft->instruction;
    if (pending->kind != kind || pending->block != LLVMGetInstructionParent(instruction) ||
        pending->left != LLVMGetOperand(instruction, 0) ||
        (pending->right && !is_same_operand(LLVMGetOperand(instruction, 1), pending->right)))
        return false;
    pending->kind = HANDLER_NONE;
    return true;
}
