#include "plugin/program/cfa/describe.h"

#include <string.h>

enum { MAX_DEPTH = 7, MAX_LENGTH = 60, MAX_ARGUMENTS = 3, MAX_BASE_STEPS = 32 };

// C's precedence levels, loosest first.
typedef enum {
    BINDS_CONDITIONAL,
    BINDS_OR,
    BINDS_XOR,
    BINDS_AND,
    BINDS_EQUALITY,
    BINDS_RELATION,
    BINDS_SHIFT,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_PREFIX,
    BINDS_POSTFIX,
} NameBinding;

// The text is NULL if there is no description, and that spreads to all that is built from it.
typedef struct {
    const char *text;
    NameBinding binding;
} SourcePhrase;

#define NO_PHRASE ((SourcePhrase){NULL, BINDS_POSTFIX})

// Passed by value, one level deeper each time.
typedef struct {
    Arena *arena;
    const Program *program;
    const Function *function;
    unsigned depth;
} NameScope;

static SourcePhrase value_of(NameScope scope, VariableId id);
static SourcePhrase place_at(NameScope scope, VariableId id);

static SourcePhrase word(const char *text) {
    return (SourcePhrase){text, BINDS_POSTFIX};
}

static const char *bound_as(NameScope scope, SourcePhrase phrase, NameBinding binding) {
    if (!phrase.text || phrase.binding >= binding)
        return phrase.text;
    return arena_format(scope.arena, "(%s)", phrase.text);
}

static SourcePhrase join(NameScope scope, NameBinding binding, const char *left, const char *middle,
                         const char *right) {
    if (!left || !middle || !right || strlen(left) + strlen(middle) + strlen(right) > MAX_LENGTH)
        return NO_PHRASE;
    return (SourcePhrase){arena_format(scope.arena, "%s%s%s", left, middle, right), binding};
}

static SourcePhrase prefixed(NameScope scope, const char *symbol, SourcePhrase operand) {
    bool would_fuse = operand.text && *symbol == '-' && *operand.text == '-';
    return join(scope, BINDS_PREFIX, symbol, "",
                bound_as(scope, operand, would_fuse ? BINDS_POSTFIX : BINDS_PREFIX));
}

static SourcePhrase infixed(NameScope scope, SourcePhrase left, SourcePhrase symbol, SourcePhrase right) {
    return join(scope, symbol.binding, bound_as(scope, left, symbol.binding), symbol.text,
                bound_as(scope, right, symbol.binding + 1));
}

static SourcePhrase subscripted(NameScope scope, SourcePhrase array, SourcePhrase index) {
    return join(scope, BINDS_POSTFIX, bound_as(scope, array, BINDS_POSTFIX), "[",
                join(scope, BINDS_POSTFIX, index.text, "]", "").text);
}

static SourcePhrase number(NameScope scope, Integer value) {
    char digits[INTEGER_TEXT_SIZE];
    integer_format(value, digits);
    return (SourcePhrase){arena_string(scope.arena, digits, strlen(digits)),
                          value < 0 ? BINDS_PREFIX : BINDS_POSTFIX};
}

static const Variable *variable_at(NameScope scope, VariableId id) {
    return &scope.function->variables[id];
}

static bool is_constant(NameScope scope, VariableId id, Integer value) {
    return variable_at(scope, id)->kind == VARIABLE_INTEGER && variable_at(scope, id)->integer == value;
}

// The assignment of that kind that defines the variable, unless the variable has a name to go by.
static const Operation *unnamed_assignment(NameScope scope, VariableId id, AssignKind kind) {
    const Operation *definition = variable_at(scope, id)->definition;
    bool matches = definition && definition->kind == OPERATION_ASSIGN && definition->variant == kind;
    return matches && !variable_at(scope, id)->name ? definition : NULL;
}

// The object that the variable is a fixed address in, or NULL.
static const Object *object_at(NameScope scope, VariableId id) {
    const Variable *variable = variable_at(scope, id);
    if (variable->kind == VARIABLE_ADDRESS && variable->object)
        return &scope.program->objects[variable->object];
    if (variable->definition && variable->definition->kind == OPERATION_ALLOCATE && !variable->name)
        return &scope.program->objects[variable->definition->object];
    return NULL;
}

static Integer offset_in_object(NameScope scope, VariableId id) {
    return variable_at(scope, id)->kind == VARIABLE_ADDRESS ? variable_at(scope, id)->integer : 0;
}

static SourcePhrase place_in_object(NameScope scope, const Object *object, Integer offset) {
    if (!object->element_size)
        return offset ? NO_PHRASE : word(object->name);
    if (offset % object->element_size)
        return NO_PHRASE;
    return subscripted(scope, word(object->name), number(scope, offset / object->element_size));
}

static SourcePhrase index_of(NameScope scope, const Operation *offset) {
    if (offset->b)
        return offset->offset ? NO_PHRASE : value_of(scope, offset->b);
    if (!offset->offset)
        return number(scope, 0);
    bool is_whole = offset->size > 0 && offset->offset % offset->size == 0;
    return is_whole ? number(scope, offset->offset / offset->size) : NO_PHRASE;
}

// What an OFFSET without a field name indexes: an array member, a row of a larger array, or a pointer.
static SourcePhrase array_of(NameScope scope, const Operation *offset) {
    const Operation *outer = unnamed_assignment(scope, offset->a, ASSIGN_OFFSET);
    bool is_place = unnamed_assignment(scope, offset->a, ASSIGN_FIELD) ||
                    (outer && (outer->text || outer->size > offset->size));
    const Object *object = object_at(scope, offset->a);
    if (object && object->element_size > offset->size && offset->size)
        is_place = true;
    return is_place ? place_at(scope, offset->a) : value_of(scope, offset->a);
}

static SourcePhrase member_of(NameScope scope, const Operation *offset) {
    if (object_at(scope, offset->a) || unnamed_assignment(scope, offset->a, ASSIGN_OFFSET))
        return join(scope, BINDS_POSTFIX, bound_as(scope, place_at(scope, offset->a), BINDS_POSTFIX), ".",
                    offset->text);
    return join(scope, BINDS_POSTFIX, bound_as(scope, value_of(scope, offset->a), BINDS_POSTFIX), "->",
                offset->text);
}

// The lvalue that the pointer points to.
static SourcePhrase place_at(NameScope scope, VariableId id) {
    if (++scope.depth > MAX_DEPTH)
        return NO_PHRASE;
    const Object *object = object_at(scope, id);
    if (object)
        return place_in_object(scope, object, offset_in_object(scope, id));
    const Operation *same = unnamed_assignment(scope, id, ASSIGN_FIELD);
    if (same || (same = unnamed_assignment(scope, id, ASSIGN_COPY)))
        return place_at(scope, same->a);
    const Operation *offset = unnamed_assignment(scope, id, ASSIGN_OFFSET);
    if (!offset)
        return prefixed(scope, "*", value_of(scope, id));
    return offset->text ? member_of(scope, offset)
                        : subscripted(scope, array_of(scope, offset), index_of(scope, offset));
}

static SourcePhrase arithmetic_of(NameScope scope, const Operation *operation) {
    static const SourcePhrase symbols[ARITHMETIC_UMAX + 1] = {
        [ARITHMETIC_ADD] = {" + ", BINDS_SUM},      [ARITHMETIC_SUB] = {" - ", BINDS_SUM},
        [ARITHMETIC_MUL] = {" * ", BINDS_PRODUCT},  [ARITHMETIC_SDIV] = {" / ", BINDS_PRODUCT},
        [ARITHMETIC_UDIV] = {" / ", BINDS_PRODUCT}, [ARITHMETIC_SREM] = {" % ", BINDS_PRODUCT},
        [ARITHMETIC_UREM] = {" % ", BINDS_PRODUCT}, [ARITHMETIC_SHL] = {" << ", BINDS_SHIFT},
        [ARITHMETIC_LSHR] = {" >> ", BINDS_SHIFT},  [ARITHMETIC_ASHR] = {" >> ", BINDS_SHIFT},
        [ARITHMETIC_AND] = {" & ", BINDS_AND},      [ARITHMETIC_OR] = {" | ", BINDS_OR},
        [ARITHMETIC_XOR] = {" ^ ", BINDS_XOR},
    };
    Arithmetic arithmetic = operation->arithmetic;
    if (arithmetic == ARITHMETIC_SUB && is_constant(scope, operation->a, 0))
        return prefixed(scope, "-", value_of(scope, operation->b));
    SourcePhrase left = value_of(scope, operation->a);
    if (arithmetic == ARITHMETIC_ADD && is_constant(scope, operation->b, -1))
        return infixed(scope, left, symbols[ARITHMETIC_SUB], number(scope, 1));
    if (arithmetic == ARITHMETIC_XOR && is_constant(scope, operation->b, -1))
        return prefixed(scope, "~", left);
    if (arithmetic == ARITHMETIC_XOR && variable_at(scope, operation->a)->type.bits == 1 &&
        is_constant(scope, operation->b, 1))
        return prefixed(scope, "!", left);
    // In C, the difference of two pointers already counts elements.
    if (arithmetic == ARITHMETIC_SDIV && operation->is_exact &&
        unnamed_assignment(scope, operation->a, ASSIGN_DISTANCE))
        return left;
    return infixed(scope, left, symbols[arithmetic], value_of(scope, operation->b));
}

static SourcePhrase binary_of(NameScope scope, const Operation *operation, SourcePhrase symbol) {
    return infixed(scope, value_of(scope, operation->a), symbol, value_of(scope, operation->b));
}

static SourcePhrase applied(NameScope scope, SourcePhrase callee, const char *arguments) {
    return join(scope, BINDS_POSTFIX, bound_as(scope, callee, BINDS_POSTFIX), "(",
                join(scope, BINDS_POSTFIX, arguments, ")", "").text);
}

static SourcePhrase real_unary_of(NameScope scope, const Operation *operation) {
    static const char *const functions[REAL_RESIZE + 1] = {[REAL_ABSOLUTE] = "fabs",
                                                           [REAL_SQRT] = "sqrt",
                                                           [REAL_FLOOR] = "floor",
                                                           [REAL_CEIL] = "ceil",
                                                           [REAL_TRUNC] = "trunc"};
    SourcePhrase operand = value_of(scope, operation->a);
    switch ((RealUnary)operation->real_unary) {
    case REAL_RESIZE:
        return operand;
    case REAL_NEGATE:
        return prefixed(scope, "-", operand);
    case REAL_SQUARE:
        return infixed(scope, operand, (SourcePhrase){" * ", BINDS_PRODUCT}, operand);
    case REAL_ABSOLUTE:
    case REAL_SQRT:
    case REAL_FLOOR:
    case REAL_CEIL:
    case REAL_TRUNC:
    case REAL_ROUND:
        break;
    }
    return applied(scope, word(functions[operation->real_unary]), operand.text);
}

static SourcePhrase address_of(NameScope scope, const Operation *offset) {
    if (offset->text)
        return prefixed(scope, "&", member_of(scope, offset));
    if (!offset->b && !offset->offset)
        return array_of(scope, offset);
    return infixed(scope, array_of(scope, offset), (SourcePhrase){" + ", BINDS_SUM}, index_of(scope, offset));
}

static SourcePhrase assignment_of(NameScope scope, const Operation *operation) {
    static const SourcePhrase comparisons[] = {
        [COMPARE_EQ] = {" == ", BINDS_EQUALITY}, [COMPARE_NE] = {" != ", BINDS_EQUALITY},
        [COMPARE_SLT] = {" < ", BINDS_RELATION}, [COMPARE_SLE] = {" <= ", BINDS_RELATION},
        [COMPARE_ULT] = {" < ", BINDS_RELATION}, [COMPARE_ULE] = {" <= ", BINDS_RELATION},
    };
    static const SourcePhrase real_symbols[REAL_COPYSIGN + 1] = {[REAL_ADD] = {" + ", BINDS_SUM},
                                                                 [REAL_SUB] = {" - ", BINDS_SUM},
                                                                 [REAL_MUL] = {" * ", BINDS_PRODUCT},
                                                                 [REAL_DIV] = {" / ", BINDS_PRODUCT}};
    switch ((AssignKind)operation->variant) {
    case ASSIGN_COPY:
    case ASSIGN_RESIZE:
    case ASSIGN_INTEGER_TO_REAL:
    case ASSIGN_REAL_TO_INTEGER:
    case ASSIGN_POINTER_TO_INTEGER:
    case ASSIGN_INTEGER_TO_POINTER:
        return value_of(scope, operation->a);
    case ASSIGN_ARITHMETIC:
        return arithmetic_of(scope, operation);
    case ASSIGN_ABSOLUTE:
        return applied(scope, word("abs"), value_of(scope, operation->a).text);
    case ASSIGN_COMPARE:
        return binary_of(scope, operation, comparisons[operation->comparison]);
    case ASSIGN_REAL_BINARY:
        return binary_of(scope, operation, real_symbols[operation->real_binary]);
    case ASSIGN_REAL_UNARY:
        return real_unary_of(scope, operation);
    case ASSIGN_DISTANCE:
        return binary_of(scope, operation, (SourcePhrase){" - ", BINDS_SUM});
    case ASSIGN_OFFSET:
        return address_of(scope, operation);
    case ASSIGN_FIELD:
        return place_at(scope, operation->a);
    case ASSIGN_OVERFLOWS:
    case ASSIGN_COUNT_BITS:
    case ASSIGN_SELECT:
    case ASSIGN_REAL_COMPARE:
        break;
    }
    return NO_PHRASE;
}

static SourcePhrase call_of(NameScope scope, const Operation *call) {
    const char *arguments = call->argument_count <= MAX_ARGUMENTS ? "" : NULL;
    for (uint32_t i = 0; arguments && i < call->argument_count; i++)
        arguments =
            join(scope, BINDS_POSTFIX, arguments, i ? ", " : "", value_of(scope, call->arguments[i]).text)
                .text;
    SourcePhrase callee = value_of(scope, call->a);
    SourcePhrase whole = applied(scope, callee, arguments);
    return whole.text ? whole : applied(scope, callee, "...");
}

static SourcePhrase load_of(NameScope scope, const Operation *load) {
    const Object *object = object_at(scope, load->a);
    // Constant addresses do not say which member they select.
    if (object && load->size != (object->element_size ? object->element_size : object->size))
        return NO_PHRASE;
    return place_at(scope, load->a);
}

static SourcePhrase constant_of(NameScope scope, const Variable *variable) {
    if (variable->kind == VARIABLE_INTEGER)
        return number(scope, variable->integer);
    if (variable->kind == VARIABLE_FLOAT && !variable->real.may_be_nan)
        return (SourcePhrase){arena_format(scope.arena, "%g", variable->real.low), BINDS_PREFIX};
    return variable->kind == VARIABLE_ADDRESS ? word("NULL") : NO_PHRASE;
}

static SourcePhrase value_of(NameScope scope, VariableId id) {
    const Variable *variable = variable_at(scope, id);
    if (variable->name)
        return word(variable->name);
    const Object *object = object_at(scope, id);
    if (object) {
        Integer offset = offset_in_object(scope, id);
        if (!offset && (object->element_size || object->kind == OBJECT_FUNCTION))
            return word(object->name);
        return prefixed(scope, "&", place_in_object(scope, object, offset));
    }
    if (!variable->definition)
        return constant_of(scope, variable);
    if (++scope.depth > MAX_DEPTH)
        return NO_PHRASE;
    switch ((OperationKind)variable->definition->kind) {
    case OPERATION_ASSIGN:
        return assignment_of(scope, variable->definition);
    case OPERATION_LOAD:
        return load_of(scope, variable->definition);
    case OPERATION_CALL:
        return call_of(scope, variable->definition);
    case OPERATION_ASSUME:
    case OPERATION_CHECK:
    case OPERATION_HAVOC:
    case OPERATION_STORE:
    case OPERATION_COPY:
    case OPERATION_FILL:
    case OPERATION_FORGET:
    case OPERATION_ALLOCATE:
        break;
    }
    return NO_PHRASE;
}

const char *describe_variable(Arena *arena, const Program *program, const Function *function,
                              VariableId variable) {
    return variable ? value_of((NameScope){arena, program, function, 0}, variable).text : NULL;
}

const char *describe_base(Arena *arena, const Program *program, const Function *function,
                          VariableId pointer) {
    NameScope scope = {arena, program, function, 0};
    bool is_indexed = false;
    for (unsigned step = 0; pointer && step < MAX_BASE_STEPS; step++) {
        const Object *object = object_at(scope, pointer);
        if (object)
            return object->name;
        const Operation *offset = unnamed_assignment(scope, pointer, ASSIGN_OFFSET);
        if (unnamed_assignment(scope, pointer, ASSIGN_FIELD) || (offset && offset->text && is_indexed))
            return place_at(scope, pointer).text;
        if (!offset)
            return value_of(scope, pointer).text;
        is_indexed = !offset->text;
        pointer = offset->a;
    }
    return NULL;
}
