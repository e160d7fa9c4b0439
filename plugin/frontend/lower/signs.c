// Guesses the signedness of integers that no declaration gives one. Values that flow into each other form a
// class, which follows the majority of its uses and of its declared neighbours.
#include "plugin/frontend/lower/draft.h"

typedef struct {
    Draft *draft;
    VariableId *parents;
    int64_t *votes; // positive for signed
} Classes;

// A use says what the value's type is, whereas a neighbour may have been converted.
enum { WEIGHT_OF_USE = 2, WEIGHT_OF_NEIGHBOUR = 1 };

static VariableId find(const Classes *classes, VariableId id) {
    while (classes->parents[id] != id)
        id = classes->parents[id] = classes->parents[classes->parents[id]];
    return id;
}

static bool is_open(const Classes *classes, VariableId id) {
    const DraftValue *value = &classes->draft->values.items[id];
    return value->variable.kind == VARIABLE_DEFINED && value->variable.type.kind == TYPE_INTEGER &&
           !value->has_sign;
}

static void vote(const Classes *classes, VariableId id, bool is_signed, int weight) {
    if (is_open(classes, id))
        classes->votes[find(classes, id)] += is_signed ? weight : -weight;
}

static void link_values(const Classes *classes, VariableId a, VariableId b) {
    const DraftValue *values = classes->draft->values.items;
    if (values[a].has_sign)
        vote(classes, b, values[a].variable.type.is_signed, WEIGHT_OF_NEIGHBOUR);
    if (values[b].has_sign)
        vote(classes, a, values[b].variable.type.is_signed, WEIGHT_OF_NEIGHBOUR);
    if (!is_open(classes, a) || !is_open(classes, b) || find(classes, a) == find(classes, b))
        return;
    classes->votes[find(classes, a)] += classes->votes[find(classes, b)];
    classes->parents[find(classes, b)] = find(classes, a);
}

static void vote_on_operands(const Classes *classes, const Operation *operation, bool is_signed) {
    vote(classes, operation->a, is_signed, WEIGHT_OF_USE);
    vote(classes, operation->b, is_signed, WEIGHT_OF_USE);
}

static void weigh_arithmetic(const Classes *classes, const Operation *operation) {
    Arithmetic arithmetic = operation->arithmetic;
    bool is_shift =
        arithmetic == ARITHMETIC_SHL || arithmetic == ARITHMETIC_LSHR || arithmetic == ARITHMETIC_ASHR;
    bool is_signed = operation->no_signed_wrap || arithmetic == ARITHMETIC_SDIV ||
                     arithmetic == ARITHMETIC_SREM || arithmetic == ARITHMETIC_ASHR ||
                     arithmetic == ARITHMETIC_SMIN || arithmetic == ARITHMETIC_SMAX;
    bool is_unsigned = arithmetic == ARITHMETIC_UDIV || arithmetic == ARITHMETIC_UREM ||
                       arithmetic == ARITHMETIC_LSHR || arithmetic == ARITHMETIC_UMIN ||
                       arithmetic == ARITHMETIC_UMAX;
    link_values(classes, operation->result, operation->a);
    if (!is_shift)
        link_values(classes, operation->result, operation->b);
    if (is_signed || is_unsigned) {
        vote(classes, operation->result, is_signed, WEIGHT_OF_USE);
        vote(classes, operation->a, is_signed, WEIGHT_OF_USE);
    } else if (arithmetic <= ARITHMETIC_MUL && classes->draft->is_unoptimised) {
        // It wraps, so it is unsigned, unless -fwrapv or a narrow type is the reason.
        vote(classes, operation->result, false, WEIGHT_OF_NEIGHBOUR);
    }
}

static void weigh_assignment(const Classes *classes, const Operation *operation) {
    switch ((AssignKind)operation->variant) {
    case ASSIGN_ARITHMETIC:
        weigh_arithmetic(classes, operation);
        break;
    case ASSIGN_COMPARE:
        if (operation->comparison == COMPARE_EQ || operation->comparison == COMPARE_NE)
            link_values(classes, operation->a, operation->b);
        else
            vote_on_operands(classes, operation,
                             operation->comparison == COMPARE_SLT || operation->comparison == COMPARE_SLE);
        break;
    case ASSIGN_RESIZE:
        if (type_of(classes->draft, operation->result).bits < type_of(classes->draft, operation->a).bits)
            break;
        vote(classes, operation->a, operation->is_signed, WEIGHT_OF_USE);
        if (operation->is_signed)
            vote(classes, operation->result, true, WEIGHT_OF_NEIGHBOUR);
        break;
    case ASSIGN_COPY:
        link_values(classes, operation->result, operation->a);
        break;
    case ASSIGN_SELECT:
        link_values(classes, operation->result, operation->b);
        link_values(classes, operation->result, operation->c);
        break;
    case ASSIGN_OVERFLOWS:
    case ASSIGN_INTEGER_TO_REAL:
        vote_on_operands(classes, operation, operation->is_signed);
        break;
    case ASSIGN_REAL_TO_INTEGER:
        vote(classes, operation->result, operation->is_signed, WEIGHT_OF_USE);
        break;
    case ASSIGN_ABSOLUTE:
    case ASSIGN_DISTANCE:
        vote(classes, operation->result, true, WEIGHT_OF_USE);
        vote(classes, operation->a, true, WEIGHT_OF_USE);
        break;
    case ASSIGN_COUNT_BITS:
    case ASSIGN_REAL_BINARY:
    case ASSIGN_REAL_UNARY:
    case ASSIGN_REAL_COMPARE:
    case ASSIGN_OFFSET:
    case ASSIGN_FIELD:
    case ASSIGN_POINTER_TO_INTEGER:
    case ASSIGN_INTEGER_TO_POINTER:
        break;
    }
}

static void weigh_step(const Classes *classes, const Operation *operation) {
    if (operation->kind == OPERATION_ASSIGN)
        weigh_assignment(classes, operation);
    else if (operation->kind == OPERATION_CHECK && operation->variant == CHECK_OVERFLOW &&
             operation->is_fatal)
        vote_on_operands(classes, operation, operation->is_signed);
    else if (operation->kind == OPERATION_CHECK && operation->variant == CHECK_INDEX &&
             classes->draft->lowering->is_instrumented)
        vote(classes, operation->a, operation->is_signed, WEIGHT_OF_USE);
}

static void link_phi(const Classes *classes, VariableId id) {
    const Draft *draft = classes->draft;
    const DraftValue *value = &draft->values.items[id];
    const DraftBlock *block = &draft->blocks.items[value->block];
    for (size_t i = 0; i < block->incoming.count; i++)
        link_values(classes, id, draft->arcs.items[block->incoming.items[i]].arguments[value->phi - 1]);
}

// A truncation does not say how its operand and its result are read.
static void complete_truncation_checks(const Draft *draft) {
    for (size_t i = 0; i < draft->steps.count; i++) {
        Operation *check = &draft->steps.items[i].operation;
        LLVMValueRef source = draft->steps.items[i].handle;
        if (check->kind != OPERATION_CHECK || check->variant != CHECK_CONVERSION || !LLVMIsATruncInst(source))
            continue;
        check->is_signed = type_of(draft, check->a).is_signed;
        check->target = type_of(draft, (VariableId)table_get(&draft->variable_ids, source).number);
    }
}

void infer_signs(Draft *draft) {
    VariableId count = (VariableId)draft->values.count;
    Classes classes = {draft, ARENA_NEW(draft->arena, VariableId, count),
                       ARENA_NEW(draft->arena, int64_t, count)};
    for (VariableId id = 0; id < count; id++)
        classes.parents[id] = id;
    for (size_t i = 0; i < draft->steps.count; i++)
        if (draft->steps.items[i].is_live)
            weigh_step(&classes, &draft->steps.items[i].operation);
    for (VariableId id = 0; id < count; id++)
        if (draft->values.items[id].is_live && draft->values.items[id].phi)
            link_phi(&classes, id);
    for (VariableId id = 0; id < count; id++) {
        Type *type = &draft->values.items[id].variable.type;
        int64_t votes = classes.votes[find(&classes, id)];
        if (votes && is_open(&classes, id))
            *type = integer_type(type->bits, votes > 0);
    }
    complete_truncation_checks(draft);
}
