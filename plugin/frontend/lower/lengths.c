// Checks the arguments for parameters like `int a[static n]`, whose length other arguments give.
#include "plugin/frontend/lower/draft.h"
#include "plugin/frontend/lower/marks.h"

#include <stdlib.h>
#include <string.h>

static Type size_type(const Draft *draft) {
    return integer_type(draft->lowering->program->pointer_bits, true);
}

static VariableId compute(Draft *draft, AssignKind kind, Type type, Operation operation) {
    operation.result = new_variable(draft, VARIABLE_DEFINED, type);
    emit_assignment(draft, kind, operation);
    return operation.result;
}

static VariableId combine(Draft *draft, Arithmetic arithmetic, VariableId a, VariableId b) {
    return compute(draft, ASSIGN_ARITHMETIC, size_type(draft),
                   (Operation){.arithmetic = (uint8_t)arithmetic, .a = a, .b = b});
}

static VariableId read_operand(Draft *draft, char kind, long long number) {
    Type size = size_type(draft);
    if (kind == '#')
        return integer_constant(draft, size.bits, number);
    bool is_argument = kind != '?' && 0 <= number && number < LLVMGetNumArgOperands(draft->instruction);
    VariableId argument = is_argument ? operand_of(draft, draft->instruction, (unsigned)number) : 0;
    Type type = type_of(draft, argument);
    if (type.kind != TYPE_INTEGER || type.bits > size.bits)
        return new_variable(draft, VARIABLE_ARBITRARY, size);
    if (type.bits == size.bits)
        return argument;
    return compute(draft, ASSIGN_RESIZE, size, (Operation){.is_signed = kind == 's', .a = argument});
}

static VariableId count_elements(Draft *draft, char *words) {
    VECTOR(VariableId) stack = {0};
    while (words[0] == ' ' && words[1]) {
        char kind = words[1];
        words += 2;
        if (strchr("+-*", kind) && stack.count >= 2) {
            Arithmetic sum = kind == '+' ? ARITHMETIC_ADD : ARITHMETIC_SUB;
            VariableId *pair = &stack.items[--stack.count - 1];
            pair[0] = combine(draft, kind == '*' ? ARITHMETIC_MUL : sum, pair[0], pair[1]);
        } else {
            VariableId operand = read_operand(draft, kind, strtoll(words, &words, 10));
            VECTOR_PUSH(draft->arena, stack, operand);
        }
    }
    return stack.count == 1 ? stack.items[0] : read_operand(draft, '?', 0);
}

// A product that would wrap is a size that no object has.
static VariableId count_bytes(Draft *draft, VariableId count, long long element_size) {
    Type size = size_type(draft);
    if (element_size == 1)
        return count;
    Integer largest = ((Integer)1 << (size.bits - 1)) - 1;
    VariableId most = integer_constant(draft, size.bits, largest / integer_max(element_size, 1));
    VariableId fits = compute(draft, ASSIGN_COMPARE, integer_type(1, false),
                              (Operation){.comparison = COMPARE_ULE, .a = count, .b = most});
    VariableId bytes =
        combine(draft, ARITHMETIC_MUL, count, integer_constant(draft, size.bits, element_size));
    return compute(draft, ASSIGN_SELECT, size,
                   (Operation){.a = fits, .b = bytes, .c = integer_constant(draft, size.bits, largest)});
}

static void check_length(Draft *draft, LLVMValueRef callee, unsigned index, LLVMAttributeRef attribute) {
    unsigned length = 0;
    const char *text = LLVMGetStringAttributeValue(attribute, &length);
    char *words = NULL;
    long long element_size = strtoll(arena_string(draft->arena, text, length), &words, 10);
    Operation check = {.is_fatal = true,
                       .a = operand_of(draft, draft->instruction, index),
                       .text =
                           arena_string(draft->lowering->arena, ir_name(callee), strlen(ir_name(callee)))};
    emit_check(draft, CHECK_NOT_NULL, RULE_NULL_DEREFERENCE, check);
    check.b = count_bytes(draft, count_elements(draft, words), element_size);
    emit_check(draft, CHECK_ACCESS, RULE_OUT_OF_BOUNDS, check);
}

void check_lengths(Draft *draft) {
    LLVMValueRef callee = LLVMIsAFunction(LLVMGetCalledValue(draft->instruction));
    if (!callee || !draft->lowering->is_instrumented)
        return;
    for (unsigned i = 0; i < LLVMCountParams(callee) && i < LLVMGetNumArgOperands(draft->instruction); i++) {
        LLVMAttributeRef attribute = LLVMGetStringAttributeAtIndex(callee, i + 1, LOWER_LENGTH_ATTRIBUTE,
                                                                   sizeof LOWER_LENGTH_ATTRIBUTE - 1);
        if (attribute)
            check_length(draft, callee, i, attribute);
    }
}
