#include "plugin/refine/solver/encode/encoder.h"

// Larger than any object, yet small enough that a sum of a few such offsets does not wrap.
#define FAR ((Integer)1 << 60)

enum { SMALL_ELEMENT = 1 << 20 };

Number offset_constant(const Encoder *encoder, Integer value) {
    return number_constant(encoder->algebra, OFFSET_TYPE, value);
}

Number offset_add(const Encoder *encoder, Number a, Number b) {
    return number_apply(encoder->algebra, ARITHMETIC_ADD, a, b, OFFSET_TYPE, true);
}

Formula offset_at_most(const Encoder *encoder, Number a, Number b) {
    return number_compare(encoder->algebra, COMPARE_SLE, a, b);
}

static Number offset_times(const Encoder *encoder, Number a, int64_t factor) {
    return number_apply(encoder->algebra, ARITHMETIC_MUL, a, offset_constant(encoder, factor), OFFSET_TYPE,
                        true);
}

static Number or_far(const Encoder *encoder, Formula is_near, Number offset) {
    return (Number){smt_choose(encoder->smt, is_near, offset.term, offset_constant(encoder, FAR).term),
                    OFFSET_TYPE};
}

Number offset_of_length(Encoder *encoder, Symbolic count, int64_t size) {
    if (!type_is_number(count.type) || !count.term)
        count = value_lost(encoder, OFFSET_TYPE, "a length is not a number");
    Formula is_near =
        number_within(encoder->algebra, number_of(count), false, (Range){0, FAR / (size > 0 ? size : 1)});
    return or_far(
        encoder, is_near,
        offset_times(encoder, number_resize(encoder->algebra, number_of(count), false, OFFSET_TYPE), size));
}

static Symbolic at_start_of(const Encoder *encoder, const EncodedRegion *region) {
    return (Symbolic){.type = {TYPE_POINTER, encoder->program->pointer_bits, false},
                      .term = offset_constant(encoder, 0).term,
                      .is_special = smt_truth(encoder->smt, !region),
                      .region = region};
}

Symbolic pointer_into(Encoder *encoder, EncodedRegion region) {
    return at_start_of(encoder, arena_copy(encoder->arena, &region, sizeof region));
}

static Symbolic move_by(const Encoder *encoder, Symbolic pointer, Integer offset) {
    pointer.term = offset_add(encoder, number_of(pointer), offset_constant(encoder, offset)).term;
    pointer.alignment = (uint64_t)integer_gcd(pointer.alignment, offset);
    return pointer;
}

static bool is_near(Integer offset) {
    return offset > -FAR && offset < FAR;
}

Symbolic pointer_to_object(Encoder *encoder, ObjectId id, Integer offset) {
    const Object *object = &encoder->program->objects[id];
    Symbolic null = at_start_of(encoder, NULL);
    if (!id && offset == 0)
        return null;
    if (!id || object->may_be_null || !is_near(offset))
        return value_lost(encoder, null.type, "an address is not that of an object");
    if (!encoder->declared[id]) {
        bool has_size = object->kind == OBJECT_GLOBAL && object->size >= 0;
        EncodedRegion region = {.object = id,
                                .size = has_size ? offset_constant(encoder, object->size).term : NULL};
        encoder->declared[id] = arena_copy(encoder->arena, &region, sizeof region);
    }
    return move_by(encoder, at_start_of(encoder, encoder->declared[id]), offset);
}

static bool is_widened(const Smt *smt, Formula index) {
    Z3_decl_kind kind = formula_kind(smt, index);
    return (kind == Z3_OP_SIGN_EXT || kind == Z3_OP_ZERO_EXT) &&
           Z3_get_bv_sort_size(smt->z3, formula_sort(smt, formula_operand(smt, index, 0))) <= 32;
}

// An offset that would wrap back into its object stays far from it instead.
static Symbolic move_by_index(Encoder *encoder, Symbolic pointer, Number index, int64_t size) {
    Algebra algebra = encoder->algebra;
    Integer constant, reach = FAR / (size < 0 ? -(Integer)size : size);
    if (number_read(algebra, index, true, &constant) && is_near(constant * size))
        return move_by(encoder, pointer, constant * size);
    index = number_resize(algebra, index, true, OFFSET_TYPE);
    Number moved = offset_add(encoder, number_of(pointer), offset_times(encoder, index, size));
    if (algebra.theory == &bit_theory &&
        (!is_widened(encoder->smt, index.term) || reach < FAR / SMALL_ELEMENT))
        moved = or_far(encoder,
                       smt_and(encoder->smt, number_within(algebra, index, true, (Range){-reach, reach}),
                               number_within(algebra, number_of(pointer), true, (Range){-FAR, FAR - 1})),
                       moved);
    pointer.term = moved.term;
    pointer.alignment = (uint64_t)integer_gcd(pointer.alignment, size);
    return pointer;
}

static Symbolic offset_pointer(Encoder *encoder, const Operation *operation, Symbolic pointer,
                               Symbolic index) {
    if (!is_near(operation->offset) || !is_near(operation->size))
        return value_lost(encoder, pointer.type, "an offset is too large");
    if (operation->b && (!type_is_number(index.type) || !index.term))
        index = value_lost(encoder, OFFSET_TYPE, "an index is not a number");
    if (operation->b && operation->size != 0)
        pointer = move_by_index(encoder, pointer, number_of(index), operation->size);
    return move_by(encoder, pointer, operation->offset);
}

static Formula compare_pointers(Encoder *encoder, Comparison comparison, Symbolic a, Symbolic b) {
    Smt *smt = encoder->smt;
    if (comparison == COMPARE_NE)
        return smt_not(smt, compare_pointers(encoder, COMPARE_EQ, a, b));
    Comparison of_offsets = comparison == COMPARE_ULT   ? COMPARE_SLT
                            : comparison == COMPARE_ULE ? COMPARE_SLE
                                                        : comparison;
    Formula if_present = a.region == b.region
                             ? number_compare(encoder->algebra, of_offsets, number_of(a), number_of(b))
                         : encoder_seeks_witness(encoder) ? smt->no
                                                          : smt_symbol(smt, smt_boolean(smt));
    Formula if_null = comparison == COMPARE_EQ ? smt_and(smt, a.is_special, b.is_special)
                                               : smt_symbol(smt, smt_boolean(smt));
    return smt_choose(smt, smt_or(smt, a.is_special, b.is_special), if_null, if_present);
}

static Symbolic distance(Encoder *encoder, Symbolic a, Symbolic b, Type type) {
    if (!a.region || a.region != b.region || !type_is_number(type))
        return value_lost(encoder, type, "pointers into different objects are subtracted");
    Number bytes =
        number_apply(encoder->algebra, ARITHMETIC_SUB, number_of(a), number_of(b), OFFSET_TYPE, true);
    Formula has_null = smt_or(encoder->smt, a.is_special, b.is_special);
    Symbolic exact = value_of_number(encoder, number_resize(encoder->algebra, bytes, true, type));
    return has_null == encoder->smt->no ? exact
                                        : value_choose(encoder, has_null, value_any(encoder, type), exact);
}

// `a` is a pointer.
Symbolic pointer_evaluate(Encoder *encoder, const Operation *operation, Symbolic a, Symbolic b, Type type) {
    if (operation->variant == ASSIGN_OFFSET)
        return offset_pointer(encoder, operation, a, b);
    if (operation->variant == ASSIGN_FIELD) {
        a.field_start = a.term;
        a.field_end = offset_add(encoder, number_of(a), offset_constant(encoder, operation->size)).term;
        return a;
    }
    if (operation->variant == ASSIGN_COMPARE && b.type.kind == TYPE_POINTER)
        return (Symbolic){.type = type, .term = compare_pointers(encoder, operation->comparison, a, b)};
    if (operation->variant == ASSIGN_DISTANCE && b.type.kind == TYPE_POINTER)
        return distance(encoder, a, b, type);
    return value_lost(encoder, type, "a pointer is used as a number");
}
