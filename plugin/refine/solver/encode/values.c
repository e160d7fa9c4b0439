#include "plugin/refine/solver/encode/encoder.h"

Symbolic value_any(Encoder *encoder, Type type) {
    Smt *smt = encoder->smt;
    if (type.kind == TYPE_POINTER) {
        Symbolic pointer = pointer_into(encoder, (EncodedRegion){.is_outside = true});
        pointer.is_special = smt_symbol(smt, smt_boolean(smt));
        return pointer;
    }
    if (type.kind == TYPE_FLOAT)
        return real_any(encoder, type);
    if (!type_is_number(type))
        return (Symbolic){.type = type};
    Number number = {smt_symbol(smt, number_sort(encoder->algebra, type)), type};
    trace_assume(encoder, number_fits(encoder->algebra, number));
    return (Symbolic){.type = type, .term = number.term};
}

Symbolic value_lost(Encoder *encoder, Type type, const char *cause) {
    if (!encoder->encoding->gap) {
        encoder->encoding->gap = cause;
        encoder->encoding->gap_site = encoder->site;
    }
    return value_any(encoder, type);
}

Symbolic value_of_number(Encoder *encoder, Number number) {
    return number.term ? (Symbolic){.type = number.type, .term = number.term}
                       : value_lost(encoder, number.type, "the operation is not linear");
}

Symbolic value_as(Encoder *encoder, Symbolic value, Type type) {
    if (value.type.kind != type.kind || value.type.bits != type.bits || !value.term)
        return value_lost(encoder, type, "a value is not a number, or is read as another type");
    return type.kind == TYPE_INTEGER
               ? value_of_number(encoder, number_resize(encoder->algebra, number_of(value), true, type))
               : value;
}

static Formula choose_if_both(const Smt *smt, Formula condition, Formula if_so, Formula if_not) {
    return if_so && if_not ? smt_choose(smt, condition, if_so, if_not) : NULL;
}

// A pointer into one of two objects is taken for one of unknown origin. Neither object is private.
static Symbolic choose_pointer(Encoder *encoder, Formula condition, Symbolic a, Symbolic b) {
    Smt *smt = encoder->smt;
    Symbolic chosen = a.region ? a : b;
    if (a.region && b.region && a.region != b.region) {
        chosen = pointer_into(encoder, (EncodedRegion){.is_outside = true});
    } else if (a.region && b.region) {
        chosen.term = smt_choose(smt, condition, a.term, b.term);
        chosen.field_start = choose_if_both(smt, condition, a.field_start, b.field_start);
        chosen.field_end = choose_if_both(smt, condition, a.field_end, b.field_end);
        chosen.alignment = (uint64_t)integer_gcd(a.alignment, b.alignment);
    }
    chosen.is_special = smt_choose(smt, condition, a.is_special, b.is_special);
    return chosen;
}

// Both have the same type.
Symbolic value_choose(Encoder *encoder, Formula condition, Symbolic if_so, Symbolic if_not) {
    Smt *smt = encoder->smt;
    if (condition == smt->yes || condition == smt->no)
        return condition == smt->yes ? if_so : if_not;
    if (!if_so.term || !if_not.term)
        return (Symbolic){.type = if_so.type};
    if (if_so.type.kind == TYPE_POINTER)
        return choose_pointer(encoder, condition, if_so, if_not);
    if_so.term = smt_choose(smt, condition, if_so.term, if_not.term);
    if_so.is_special = choose_if_both(smt, condition, if_so.is_special, if_not.is_special);
    return if_so;
}

static Symbolic read_address(Encoder *encoder, const Variable *variable) {
    Symbolic pointer = pointer_to_object(encoder, variable->object, variable->integer);
    if (variable->field_size > 0) {
        pointer.field_start = offset_constant(encoder, variable->field_offset).term;
        pointer.field_end =
            offset_constant(encoder, (Integer)variable->field_offset + variable->field_size).term;
    }
    return pointer;
}

Symbolic value_read(const Activation *activation, VariableId id) {
    Encoder *encoder = activation->encoder;
    const Variable *variable = &activation->function->variables[id];
    if (id == 0)
        return (Symbolic){0};
    if (variable->kind == VARIABLE_DEFINED && activation->registers[id].term)
        return activation->registers[id];
    if (variable->kind == VARIABLE_INTEGER && type_is_number(variable->type))
        return value_of_number(encoder, number_constant(encoder->algebra, variable->type, variable->integer));
    if (variable->kind == VARIABLE_FLOAT)
        return real_constant(encoder, variable->type, variable->real);
    if (variable->kind == VARIABLE_ADDRESS && variable->type.kind == TYPE_POINTER)
        return read_address(encoder, variable);
    return value_any(encoder, variable->type);
}

static Formula is_in_view(Encoder *encoder, Number number, Interval values, bool is_signed) {
    return number_within(encoder->algebra, number, is_signed, interval_range(values, is_signed));
}

void value_write_bounded(const Activation *activation, VariableId id, Symbolic value) {
    Encoder *encoder = activation->encoder;
    const Knowledge *knowledge = encoder->knowledge;
    const Interval *values = knowledge_of(knowledge, activation->function)->values;
    activation->registers[id] = value;
    if (!values || knowledge->has_poison || encoder_seeks_witness(encoder) || !type_is_number(value.type) ||
        !value.term || values[id].bits != value.type.bits || values[id].is_empty)
        return;
    trace_assume(encoder, is_in_view(encoder, number_of(value), values[id], value.type.is_signed));
}

void value_offer(Encoder *encoder, Symbolic value, const char *name, bool is_call) {
    if (encoder->request->purpose == PURPOSE_PROOF || !encoder->trace.guard)
        return;
    Scalar scalar = scalar_of(value, name);
    if (value.type.kind == TYPE_POINTER)
        scalar = (Scalar){.term = value.is_special, .type = value.type, .name = name};
    VECTOR_PUSH(encoder->lasting, encoder->encoding->offers,
                (Offer){encoder->site, encoder_condition(encoder), scalar, is_call});
}
