// The conditions under which checks pass. NULL is one that cannot be expressed.
#include "plugin/refine/solver/encode/encoder.h"
#include "plugin/refine/solver/program/limits.h"

static Formula index_fits(const Encoder *encoder, const Operation *check, Number index, Number length) {
    Algebra algebra = encoder->algebra;
    Formula is_natural = number_within(algebra, index, check->is_signed, (Range){0, INTEGER_MAX});
    Type type = {TYPE_INTEGER, WIDEST_NUMBER, false};
    return smt_and(encoder->smt, is_natural,
                   number_compare(algebra, check->allows_end ? COMPARE_ULE : COMPARE_ULT,
                                  number_resize(algebra, index, false, type),
                                  number_resize(algebra, length, false, type)));
}

static Formula shift_is_valid(const Encoder *encoder, const Operation *check, Number base, Number count) {
    Algebra algebra = encoder->algebra;
    Formula is_valid = number_within(algebra, count, check->is_signed, (Range){0, base.type.bits - 1});
    if (!check->checks_base || is_valid == encoder->smt->no)
        return is_valid;
    Number largest = number_constant(algebra, base.type, range_of_type(base.type.bits, true).high);
    Number limit = number_apply(algebra, ARITHMETIC_LSHR, largest,
                                number_resize(algebra, count, false, base.type), base.type, false);
    return limit.term ? smt_and(encoder->smt, is_valid, number_compare(algebra, COMPARE_ULE, base, limit))
                      : NULL;
}

static Formula numbers_pass(const Encoder *encoder, const Operation *check, Number a, Number b) {
    Algebra algebra = encoder->algebra;
    if (check->variant == CHECK_DIVISOR)
        return number_compare(algebra, COMPARE_NE, a, number_constant(algebra, a.type, 0));
    if (check->variant == CHECK_CONVERSION && type_is_number(check->target))
        return number_within(algebra, a, check->is_signed,
                             range_of_type(check->target.bits, check->target.is_signed));
    if (!b.term || !type_is_number(b.type))
        return NULL;
    if (check->variant == CHECK_INDEX)
        return index_fits(encoder, check, a, b);
    if (check->variant == CHECK_SHIFT)
        return shift_is_valid(encoder, check, a, b);
    Formula overflows = check->variant == CHECK_OVERFLOW && a.type.bits == b.type.bits
                            ? number_overflows(algebra, check->arithmetic, check->is_signed, a, b)
                            : NULL;
    return overflows ? smt_not(encoder->smt, overflows) : NULL;
}

static Formula lies_between(const Encoder *encoder, Symbolic pointer, Number length, Number start,
                            Number end) {
    Smt *smt = encoder->smt;
    Number offset = number_of(pointer);
    return smt_and(smt,
                   smt_and(smt, offset_at_most(encoder, start, offset), offset_at_most(encoder, offset, end)),
                   offset_at_most(encoder, offset_add(encoder, offset, length), end));
}

// A witness keeps to the buffers that a harness makes, and strays only where a sanitizer looks.
static Formula confine_witness(Encoder *encoder, Symbolic pointer, Number length) {
    Number zero = offset_constant(encoder, 0), size = {pointer.region->size, OFFSET_TYPE};
    if (!size.term) {
        trace_assume(encoder,
                     lies_between(encoder, pointer, length, zero, offset_constant(encoder, LARGEST_BUFFER)));
        return encoder->smt->yes;
    }
    bool is_global =
        pointer.region->object && encoder->program->objects[pointer.region->object].kind == OBJECT_GLOBAL;
    trace_assume(encoder,
                 lies_between(encoder, pointer, length, offset_constant(encoder, is_global ? 0 : -RED_ZONE),
                              offset_add(encoder, size, offset_constant(encoder, RED_ZONE))));
    return lies_between(encoder, pointer, length, zero, size);
}

static Formula access_fits(Encoder *encoder, Symbolic pointer, Number length) {
    Smt *smt = encoder->smt;
    Number zero = offset_constant(encoder, 0);
    if (!pointer.region)
        return smt->yes;
    if (encoder_seeks_witness(encoder))
        return confine_witness(encoder, pointer, length);
    if (!pointer.region->size)
        return NULL;
    Formula fits = lies_between(encoder, pointer, length, zero, (Number){pointer.region->size, OFFSET_TYPE});
    if (pointer.field_start)
        fits = smt_and(smt, fits,
                       lies_between(encoder, pointer, length, (Number){pointer.field_start, OFFSET_TYPE},
                                    (Number){pointer.field_end, OFFSET_TYPE}));
    return smt_or(smt, pointer.is_special, fits);
}

static Formula pointer_passes(Encoder *encoder, const Operation *check, Symbolic pointer, Symbolic count) {
    Number length = check->b ? offset_of_length(encoder, count, 1) : offset_constant(encoder, 1);
    Formula is_empty = number_compare(encoder->algebra, COMPARE_EQ, length, offset_constant(encoder, 0));
    Formula passes = check->variant == CHECK_ACCESS ? access_fits(encoder, pointer, length)
                                                    : smt_not(encoder->smt, pointer.is_special);
    return passes ? smt_or(encoder->smt, is_empty, passes) : NULL;
}

static Formula passes(const Activation *activation, const Operation *check) {
    Encoder *encoder = activation->encoder;
    if (check->variant == CHECK_NOT_REACHED)
        return encoder->smt->no;
    Symbolic a = value_read(activation, check->a), b = value_read(activation, check->b);
    bool is_on_pointer = check->variant == CHECK_ACCESS || check->variant == CHECK_NOT_NULL;
    if (!a.term || is_on_pointer != (a.type.kind == TYPE_POINTER))
        return NULL;
    if (is_on_pointer)
        return pointer_passes(encoder, check, a, b);
    if (a.type.kind == TYPE_FLOAT)
        return check->variant == CHECK_FLOAT_TO_INT ? real_fits(encoder, a, check->target) : NULL;
    return numbers_pass(encoder, check, number_of(a), (Number){b.term, b.type});
}

void encode_failure(Encoder *encoder, SiteId site, Formula fails, bool is_hopeless) {
    fails = smt_and(encoder->smt, encoder_condition(encoder), fails);
    if (fails != encoder->smt->no && encoder->request->is_goal && encoder->request->is_goal[site])
        VECTOR_PUSH(encoder->lasting, encoder->encoding->obligations, (Obligation){site, fails, is_hopeless});
}

// As in abstract interpretation, a fault that is reported does not hide the next.
static bool ends_execution(const Encoder *encoder, const Operation *check) {
    if (encoder_seeks_witness(encoder))
        return !rule_is_defined_behaviour(check->rule);
    Verdict verdict = encoder->knowledge->verdicts[check->site];
    bool is_of_range = check->rule == RULE_OUT_OF_BOUNDS || check->rule == RULE_INVALID_SHIFT;
    return check->is_fatal && verdict < (is_of_range ? VERDICT_WARNING : VERDICT_ERROR);
}

void encode_check(const Activation *activation, const Operation *check) {
    Encoder *encoder = activation->encoder;
    Formula holds = passes(activation, check);
    if (encoder->request->ignores_overflow && check->rule == RULE_SIGNED_OVERFLOW) {
        Formula fails = holds ? smt_not(encoder->smt, holds) : encoder->smt->yes;
        encoder->overflows = smt_or(encoder->smt, encoder->overflows,
                                    smt_and(encoder->smt, encoder_condition(encoder), fails));
        return;
    }
    if (!holds && !encoder_seeks_witness(encoder))
        encode_failure(encoder, check->site, encoder->smt->yes, true);
    if (!holds)
        return;
    encode_failure(encoder, check->site, smt_not(encoder->smt, holds), false);
    if (ends_execution(encoder, check))
        trace_assume(encoder, holds);
}
