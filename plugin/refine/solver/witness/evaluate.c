// Arithmetic on concrete values, in the host's own operations. It shares nothing with the encoding.
#include "plugin/refine/solver/witness/machine.h"

bool concrete_compare(Comparison comparison, Concrete a, Concrete b, Type type) {
    bool is_signed = comparison == COMPARE_SLT || comparison == COMPARE_SLE;
    Integer x = concrete_in_view(a, type, is_signed), y = concrete_in_view(b, type, is_signed);
    if (comparison == COMPARE_EQ || comparison == COMPARE_NE)
        return (x == y) == (comparison == COMPARE_EQ);
    return comparison == COMPARE_SLT || comparison == COMPARE_ULT ? x < y : x <= y;
}

bool concrete_overflows(Arithmetic operation, bool is_signed, Concrete a, Concrete b, Type type) {
    Integer x = concrete_in_view(a, type, is_signed), y = concrete_in_view(b, type, is_signed), exact = 0;
    if (operation == ARITHMETIC_ADD || operation == ARITHMETIC_SUB)
        exact = operation == ARITHMETIC_ADD ? x + y : x - y;
    else if (operation == ARITHMETIC_SDIV)
        exact = y ? x / y : 0;
    else if (__builtin_mul_overflow(x, operation == ARITHMETIC_SHL ? (Integer)1 << (b.bits % 64) : y, &exact))
        return true;
    return exact != concrete_in_view(concrete_of((uint64_t)exact, type), type, is_signed);
}

static bool is_defined(const Operation *operation, Concrete a, Concrete b, Type type) {
    Arithmetic arithmetic = operation->arithmetic;
    if (arithmetic >= ARITHMETIC_SHL && arithmetic <= ARITHMETIC_ASHR && b.bits >= type.bits)
        return false;
    if (arithmetic >= ARITHMETIC_SDIV && arithmetic <= ARITHMETIC_UREM && b.bits == 0)
        return false;
    if (arithmetic == ARITHMETIC_SDIV || arithmetic == ARITHMETIC_SREM)
        return !concrete_overflows(ARITHMETIC_SDIV, true, a, b, type);
    return !operation->no_signed_wrap || !concrete_overflows(arithmetic, true, a, b, type);
}

static uint64_t apply(Arithmetic operation, Concrete a, Concrete b, Type type) {
    Integer x = concrete_in_view(a, type, true), y = concrete_in_view(b, type, true);
    switch (operation) {
    case ARITHMETIC_ADD:
        return a.bits + b.bits;
    case ARITHMETIC_SUB:
        return a.bits - b.bits;
    case ARITHMETIC_MUL:
        return a.bits * b.bits;
    case ARITHMETIC_SDIV:
        return (uint64_t)(x / y);
    case ARITHMETIC_UDIV:
        return a.bits / b.bits;
    case ARITHMETIC_SREM:
        return (uint64_t)(x % y);
    case ARITHMETIC_UREM:
        return a.bits % b.bits;
    case ARITHMETIC_SHL:
        return a.bits << b.bits;
    case ARITHMETIC_LSHR:
        return a.bits >> b.bits;
    case ARITHMETIC_ASHR:
        return (uint64_t)(x >> b.bits);
    case ARITHMETIC_AND:
        return a.bits & b.bits;
    case ARITHMETIC_OR:
        return a.bits | b.bits;
    case ARITHMETIC_XOR:
        return a.bits ^ b.bits;
    case ARITHMETIC_SMIN:
        return (uint64_t)integer_min(x, y);
    case ARITHMETIC_SMAX:
        return (uint64_t)integer_max(x, y);
    case ARITHMETIC_UMIN:
        return (uint64_t)integer_min(a.bits, b.bits);
    case ARITHMETIC_UMAX:
        return (uint64_t)integer_max(a.bits, b.bits);
    }
    return 0;
}

static Concrete move_pointer(const Procedure *procedure, const Operation *operation, Concrete pointer,
                             Concrete index) {
    Integer distance = operation->offset;
    if (operation->b)
        distance +=
            concrete_in_view(index, type_of_variable(procedure, operation->b), true) * operation->size;
    Integer offset = (int64_t)pointer.bits + distance;
    // UBSan would report that first.
    if (offset > INT32_MAX || offset < INT32_MIN)
        return machine_give_up(procedure->machine);
    pointer.bits = (uint64_t)offset;
    return pointer;
}

static Concrete compare_pointers(const Operation *operation, Concrete a, Concrete b, Type type) {
    Comparison comparison = operation->comparison;
    if (a.storage == b.storage)
        return concrete_of(
            concrete_compare(comparison >= COMPARE_ULT ? comparison - COMPARE_ULT + COMPARE_SLT : comparison,
                             a, b, (Type){TYPE_INTEGER, 64, true}),
            type);
    // Sanitizers put gaps between objects.
    return comparison <= COMPARE_NE ? concrete_of(comparison == COMPARE_NE, type) : (Concrete){0};
}

static Concrete evaluate_known(const Procedure *procedure, const Operation *operation, Concrete a,
                               Concrete b) {
    Type type = type_of_variable(procedure, operation->result),
         given = type_of_variable(procedure, operation->a);
    bool is_integer = given.kind == TYPE_INTEGER;
    switch ((AssignKind)operation->variant) {
    case ASSIGN_COPY:
    case ASSIGN_FIELD:
        return type.kind == given.kind ? a : (Concrete){0};
    case ASSIGN_ARITHMETIC:
        return is_defined(operation, a, b, type) ? concrete_of(apply(operation->arithmetic, a, b, type), type)
                                                 : machine_give_up(procedure->machine);
    case ASSIGN_OVERFLOWS:
        return concrete_of(concrete_overflows(operation->arithmetic, operation->is_signed, a, b, given),
                           type);
    case ASSIGN_ABSOLUTE:
        return concrete_of(concrete_in_view(a, given, true) < 0 ? -a.bits : a.bits, type);
    case ASSIGN_COMPARE:
        return is_integer ? concrete_of(concrete_compare(operation->comparison, a, b, given), type)
                          : compare_pointers(operation, a, b, type);
    case ASSIGN_RESIZE:
        return concrete_of((uint64_t)concrete_in_view(a, given, operation->is_signed), type);
    case ASSIGN_OFFSET:
        return move_pointer(procedure, operation, a, b);
    case ASSIGN_DISTANCE:
        return a.storage == b.storage ? concrete_of(a.bits - b.bits, type) : (Concrete){0};
    case ASSIGN_COUNT_BITS:
    case ASSIGN_SELECT:
    case ASSIGN_REAL_BINARY:
    case ASSIGN_REAL_UNARY:
    case ASSIGN_REAL_COMPARE:
    case ASSIGN_INTEGER_TO_REAL:
    case ASSIGN_REAL_TO_INTEGER:
    case ASSIGN_POINTER_TO_INTEGER:
    case ASSIGN_INTEGER_TO_POINTER:
        return (Concrete){0};
    }
}

Concrete concrete_evaluate(const Procedure *procedure, const Operation *operation) {
    Concrete a = procedure_read(procedure, operation->a);
    if (!a.is_known)
        return a;
    if (operation->variant == ASSIGN_SELECT)
        return procedure_read(procedure, a.bits ? operation->b : operation->c);
    Concrete b = procedure_read(procedure, operation->b);
    return operation->b && !b.is_known ? b : evaluate_known(procedure, operation, a, b);
}
