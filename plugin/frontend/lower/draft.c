// The variables and operations of a draft.
#include "plugin/frontend/lower/draft.h"

#include <math.h>

VariableId new_variable(Draft *draft, VariableKind kind, Type type) {
    VECTOR_PUSH(draft->arena, draft->values, (DraftValue){.variable = {.kind = (uint8_t)kind, .type = type}});
    return (VariableId)(draft->values.count - 1);
}

Type type_of(const Draft *draft, VariableId variable) {
    return draft->values.items[variable].variable.type;
}

VariableId integer_constant(Draft *draft, unsigned bits, Integer value) {
    VariableId id = new_variable(draft, VARIABLE_INTEGER, integer_type(bits, true));
    unsigned unused = 128 - bits;
    draft->values.items[id].variable.integer =
        bits == 1 ? value & 1 : (Integer)((Natural)value << unused) >> unused;
    return id;
}

VariableId size_constant(Draft *draft, int64_t size) {
    unsigned bits = draft->lowering->program->pointer_bits;
    if (size < 0 || (bits < 64 && size >> bits))
        return new_variable(draft, VARIABLE_ARBITRARY, integer_type(bits, false));
    return variable_of(draft, LLVMConstInt(LLVMIntTypeInContext(draft->lowering->context, bits),
                                           (unsigned long long)size, false));
}

static VariableId float_constant(Draft *draft, LLVMValueRef constant, Type type) {
    LLVMBool is_rounded = false;
    double value = LLVMConstRealGetDouble(constant, &is_rounded);
    Real real = {value, value, false};
    if (isnan(value))
        real = (Real){INFINITY, -INFINITY, true};
    else if (is_rounded)
        real = (Real){nextafter(value, -INFINITY), nextafter(value, INFINITY), false};
    VariableId id = new_variable(draft, VARIABLE_FLOAT, type);
    draft->values.items[id].variable.real = real;
    return id;
}

// Returns 0 if it is no known address.
static VariableId address_constant(Draft *draft, LLVMValueRef constant) {
    int64_t offset = 0;
    LLVMValueRef global = resolve_address(draft->lowering, constant, &offset);
    ObjectId object = global ? object_of_global(draft->lowering, global) : 0;
    if (!object && !LLVMIsAConstantPointerNull(constant))
        return 0;
    VariableId id = new_variable(draft, VARIABLE_ADDRESS,
                                 (Type){TYPE_POINTER, draft->lowering->program->pointer_bits, false});
    draft->values.items[id].variable.object = object;
    draft->values.items[id].variable.integer = offset;
    note_constant_field(draft, constant, &draft->values.items[id].variable);
    return id;
}

static VariableId new_constant(Draft *draft, LLVMValueRef constant, Type type) {
    if (type.kind == TYPE_INTEGER && LLVMIsAConstantInt(constant))
        return integer_constant(draft, type.bits, ir_integer(draft->lowering->ir_builder, constant));
    if (type.kind == TYPE_FLOAT && LLVMIsAConstantFP(constant))
        return float_constant(draft, constant, type);
    VariableId address = type.kind == TYPE_POINTER ? address_constant(draft, constant) : 0;
    if (address)
        return address;
    if (LLVMIsAConstant(constant))
        mark_stored_addresses(draft->lowering, constant);
    return new_variable(draft, VARIABLE_ARBITRARY, type);
}

static VariableId new_defined(Draft *draft, LLVMValueRef source, Type type) {
    VariableId id = new_variable(draft, VARIABLE_DEFINED, type);
    DraftValue *value = &draft->values.items[id];
    value->variable.handle = source;
    const Declaration *declaration =
        LLVMIsAAllocaInst(source) ? NULL : declaration_of(draft->lowering, source);
    if (!declaration)
        return id;
    value->variable.name = declaration->name;
    value->has_sign = type.kind == TYPE_INTEGER && declaration->sign != SIGN_UNKNOWN;
    if (value->has_sign)
        value->variable.type = integer_type(type.bits, declaration->sign == SIGN_SIGNED);
    return id;
}

VariableId variable_of(Draft *draft, LLVMValueRef value) {
    VariableId id = (VariableId)table_get(&draft->variable_ids, value).number;
    if (id)
        return id;
    Type type = lower_type(draft->lowering, LLVMTypeOf(value));
    id = LLVMIsAInstruction(value) || LLVMIsAArgument(value) ? new_defined(draft, value, type)
                                                             : new_constant(draft, value, type);
    table_slot(draft->arena, &draft->variable_ids, value)->number = id;
    return id;
}

VariableId operand_of(Draft *draft, LLVMValueRef instruction, unsigned index) {
    return variable_of(draft, LLVMGetOperand(instruction, index));
}

// Some targets keep functions in an address space of their own.
VariableId callee_of(Draft *draft, LLVMValueRef call) {
    LLVMValueRef callee = LLVMGetCalledValue(call);
    bool is_elsewhere = LLVMIsAFunction(callee) && LLVMGetPointerAddressSpace(LLVMTypeOf(callee));
    VariableId address = is_elsewhere ? address_constant(draft, callee) : 0;
    return address ? address : variable_of(draft, callee);
}

VariableId current_result(Draft *draft) {
    return ir_type_kind(draft->instruction) == LLVMVoidTypeKind ? 0 : variable_of(draft, draft->instruction);
}

void emit(Draft *draft, Operation operation) {
    VECTOR_PUSH(draft->arena, draft->steps,
                (DraftStep){operation, draft->position, draft->instruction, false});
    if (operation.result)
        draft->values.items[operation.result].step = (uint32_t)draft->steps.count;
}

void emit_check(Draft *draft, CheckKind kind, Rule rule, Operation operation) {
    operation.kind = OPERATION_CHECK;
    operation.variant = (uint8_t)kind;
    operation.rule = (uint8_t)rule;
    if (is_rule_on(draft->lowering, rule))
        emit(draft, operation);
}

void emit_assignment(Draft *draft, AssignKind kind, Operation operation) {
    operation.kind = OPERATION_ASSIGN;
    operation.variant = (uint8_t)kind;
    emit(draft, operation);
}

void emit_havoc(Draft *draft, Operation operation) {
    unsigned count = (unsigned)LLVMGetNumOperands(draft->instruction);
    VariableId *inputs = ARENA_NEW(draft->arena, VariableId, count);
    for (unsigned i = 0; i < count; i++) {
        LLVMValueRef operand = LLVMGetOperand(draft->instruction, i);
        if (LLVMIsAInlineAsm(operand) || (LLVMIsAFunction(operand) && ir_name_starts(operand, "llvm.")))
            continue;
        if (LLVMIsAInstruction(operand) ||
            lower_type(draft->lowering, LLVMTypeOf(operand)).kind == TYPE_POINTER)
            inputs[operation.argument_count++] = variable_of(draft, operand);
        else if (LLVMIsAConstant(operand))
            mark_stored_addresses(draft->lowering, operand);
    }
    operation.kind = OPERATION_HAVOC;
    operation.arguments = inputs;
    emit(draft, operation);
}

void emit_value(Draft *draft, AssignKind kind, Operation operation) {
    operation.result = current_result(draft);
    const VariableId involved[] = {operation.result, operation.a, operation.b, operation.c};
    for (size_t i = 0; i < COUNT_OF(involved); i++) {
        if (involved[i] && type_of(draft, involved[i]).kind == TYPE_OPAQUE) {
            emit_havoc(draft, (Operation){.result = operation.result});
            return;
        }
    }
    emit_assignment(draft, kind, operation);
}
