#include "plugin/refine/solver/encode/encoder.h"

static Symbolic absolute(Encoder *encoder, Symbolic a, Type type) {
    Algebra algebra = encoder->algebra;
    Number zero = number_constant(algebra, a.type, 0);
    Number negated = number_apply(algebra, ARITHMETIC_SUB, zero, number_of(a), type, false);
    return value_choose(encoder, number_compare(algebra, COMPARE_SLE, zero, number_of(a)),
                        value_as(encoder, a, type), value_of_number(encoder, negated));
}

static Symbolic count_bits(Encoder *encoder, Symbolic a, Type type) {
    Symbolic count = value_lost(encoder, type, "bits are counted");
    trace_assume(encoder, number_within(encoder->algebra, number_of(count), false, (Range){0, a.type.bits}));
    return count;
}

static Symbolic evaluate_integers(Encoder *encoder, const Operation *operation, Symbolic a, Symbolic b,
                                  Type type) {
    Algebra algebra = encoder->algebra;
    Number x = number_of(a), y = number_of(b);
    bool are_alike = b.term && b.type.kind == TYPE_INTEGER && b.type.bits == a.type.bits;
    if (operation->variant == ASSIGN_ARITHMETIC && are_alike && type.bits == a.type.bits)
        return value_of_number(encoder,
                               number_apply(algebra, operation->arithmetic, x, y, type,
                                            operation->no_signed_wrap && !encoder->knowledge->has_poison));
    if (operation->variant == ASSIGN_OVERFLOWS && are_alike && type.bits == 1)
        return value_of_number(
            encoder,
            (Number){number_overflows(algebra, operation->arithmetic, operation->is_signed, x, y), type});
    if (operation->variant == ASSIGN_COMPARE && are_alike && type.bits == 1)
        return value_of_number(encoder, (Number){number_compare(algebra, operation->comparison, x, y), type});
    if (operation->variant == ASSIGN_RESIZE)
        return value_of_number(encoder, number_resize(algebra, x, operation->is_signed, type));
    if (operation->variant == ASSIGN_ABSOLUTE && type.bits == a.type.bits)
        return absolute(encoder, a, type);
    return operation->variant == ASSIGN_COUNT_BITS
               ? count_bits(encoder, a, type)
               : value_lost(encoder, type, "the operation is not modelled");
}

static Symbolic select_value(const Activation *activation, const Operation *operation, Symbolic condition,
                             Type type) {
    Encoder *encoder = activation->encoder;
    Symbolic if_so = value_as(encoder, value_read(activation, operation->b), type);
    Symbolic if_not = value_as(encoder, value_read(activation, operation->c), type);
    return value_choose(encoder, value_as(encoder, condition, (Type){TYPE_INTEGER, 1, false}).term, if_so,
                        if_not);
}

static Symbolic evaluate(const Activation *activation, const Operation *operation, Type type) {
    Encoder *encoder = activation->encoder;
    Symbolic a = value_read(activation, operation->a);
    if (operation->variant == ASSIGN_SELECT)
        return select_value(activation, operation, a, type);
    if (operation->variant == ASSIGN_COPY)
        return value_as(encoder, a, type);
    Symbolic b = value_read(activation, operation->b);
    if (a.term && (a.type.kind == TYPE_FLOAT || type.kind == TYPE_FLOAT))
        return real_evaluate(encoder, operation, a, b, type);
    if (a.term && a.type.kind == TYPE_POINTER && type.kind != TYPE_OPAQUE)
        return pointer_evaluate(encoder, operation, a, b, type);
    if (a.term && type_is_number(type))
        return evaluate_integers(encoder, operation, a, b, type);
    return value_lost(encoder, type, "a value is not a number of at most 64 bits");
}

static void assume(const Activation *activation, const Operation *operation) {
    Encoder *encoder = activation->encoder;
    Symbolic a = value_read(activation, operation->a), b = value_read(activation, operation->b);
    const Variable *variables = activation->function->variables;
    if (!type_is_number(a.type) || !type_is_number(b.type) || a.type.bits != b.type.bits)
        return;
    Range excluded = {variables[operation->b].integer, variables[operation->c].integer};
    trace_branch(encoder,
                 operation->variant == ASSUME_COMPARE
                     ? number_compare(encoder->algebra, operation->comparison, number_of(a), number_of(b))
                     : smt_not(encoder->smt, number_within(encoder->algebra, number_of(a), true, excluded)));
}

static Symbolic havoc(Encoder *encoder, const Operation *operation, Type type) {
    bool has_effect = operation->writes_memory || operation->runs_code;
    if (has_effect && encoder_seeks_witness(encoder))
        trace_branch(encoder, encoder->smt->no);
    memory_clobber(encoder, (EncodedClobber){.has_shared = has_effect});
    return operation->is_uninitialised ? value_any(encoder, type)
                                       : value_lost(encoder, type, "the operation is not modelled");
}

static Symbolic load(const Activation *activation, const Operation *operation, Type type) {
    Encoder *encoder = activation->encoder;
    // A witness may read a volatile object like any other, since nothing else writes it in a harness.
    if (operation->is_volatile && !encoder_seeks_witness(encoder))
        return value_lost(encoder, type, "it reads a volatile or atomic object");
    Symbolic place = value_read(activation, operation->a);
    cells_note_access(encoder, place, operation->size, type, false);
    Symbolic value = memory_read(encoder, place, operation->size, type);
    if (encoder_seeks_witness(encoder))
        value_offer(encoder, value, NULL, false);
    return value;
}

static void write(const Activation *activation, const Operation *operation) {
    Encoder *encoder = activation->encoder;
    Symbolic place = value_read(activation, operation->a), source = value_read(activation, operation->b);
    if (operation->kind == OPERATION_STORE) {
        if (!operation->is_volatile)
            cells_note_access(encoder, place, operation->size, source.type, true);
        memory_write(encoder, place, operation->size, source);
        return;
    }
    bool forgets = operation->kind == OPERATION_FORGET;
    Number length = offset_of_length(encoder, forgets ? source : value_read(activation, operation->c), 1);
    bool is_known =
        !forgets && !operation->is_volatile && (operation->kind == OPERATION_COPY) == (source.region != NULL);
    memory_write_range(encoder, place, length, is_known ? source : (Symbolic){0});
}

static Symbolic allocate(const Activation *activation, const Operation *operation) {
    Encoder *encoder = activation->encoder;
    Number size = operation->a
                      ? offset_of_length(encoder, value_read(activation, operation->a), operation->size)
                      : offset_constant(encoder, operation->size);
    return pointer_into(encoder,
                        (EncodedRegion){operation->object, size.term,
                                        .is_private = encoder->knowledge->is_private[operation->object]});
}

void encode_operation(const Activation *activation, const Operation *operation) {
    Encoder *encoder = activation->encoder;
    Type type = operation->result ? activation->function->variables[operation->result].type : (Type){0};
    encoder->site = operation->site;
    encoder->encoding->steps++;
    switch ((OperationKind)operation->kind) {
    case OPERATION_ASSIGN:
        activation->registers[operation->result] = evaluate(activation, operation, type);
        break;
    case OPERATION_ASSUME:
        assume(activation, operation);
        break;
    case OPERATION_CHECK:
        encode_check(activation, operation);
        break;
    case OPERATION_HAVOC:
        activation->registers[operation->result] = havoc(encoder, operation, type);
        break;
    case OPERATION_LOAD:
        value_write_bounded(activation, operation->result, load(activation, operation, type));
        break;
    case OPERATION_ALLOCATE:
        activation->registers[operation->result] = value_as(encoder, allocate(activation, operation), type);
        break;
    case OPERATION_CALL:
        value_write_bounded(activation, operation->result, encode_call(activation, operation));
        break;
    case OPERATION_STORE:
    case OPERATION_COPY:
    case OPERATION_FILL:
    case OPERATION_FORGET:
        write(activation, operation);
    }
}
