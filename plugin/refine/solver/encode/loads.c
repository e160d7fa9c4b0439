#include "domains/support/hash.h"
#include "plugin/refine/solver/encode/history.h"

// Of writes that a load may or may not see, one inside the other. Passing many others costs one step.
enum { DEEPEST_SEARCH = 1100, WRITES_PER_STEP = 64 };

typedef struct {
    const History *memory;
    Symbolic place;
    int64_t size;
    Type type;
    unsigned depth;
    Symbolic value; // once it is known
} Reading;

static Symbolic read_from(Encoder *encoder, Reading reading, const History *memory);

static Symbolic unknown_after(Encoder *encoder, const Reading *reading, const History *write) {
    return history_read_unwritten(encoder, write, reading->place, reading->size, reading->type);
}

static bool may_be_one_object(const Encoder *encoder, const EncodedRegion *a, const EncodedRegion *b) {
    return !encoder_seeks_witness(encoder) && (a->is_outside || b->is_outside) && !a->is_private &&
           !b->is_private;
}

static bool is_tiled(Symbolic place, int64_t size) {
    return place.alignment % (uint64_t)size == 0;
}

static bool has_same_tiles(const Reading *reading, const History *write) {
    return write->size == reading->size && is_tiled(write->place, write->size) &&
           is_tiled(reading->place, reading->size);
}

static Number end_of(const Encoder *encoder, const Reading *reading) {
    return offset_add(encoder, number_of(reading->place), offset_constant(encoder, reading->size));
}

static Formula is_apart(const Encoder *encoder, const Reading *reading, const History *write) {
    Number start = number_of(write->place), read = number_of(reading->place);
    if (has_same_tiles(reading, write))
        return number_compare(encoder->algebra, COMPARE_NE, read, start);
    return smt_or(encoder->smt, offset_at_most(encoder, end_of(encoder, reading), start),
                  offset_at_most(encoder, offset_add(encoder, start, write->length), read));
}

static bool is_irrelevant(const Encoder *encoder, const Reading *reading, const History *write) {
    if (write->kind == HISTORY_CLOBBER)
        return !clobber_covers(&write->clobber, reading->place.region);
    if (write->kind == HISTORY_MERGE)
        return false;
    if (write->place.region != reading->place.region)
        return !may_be_one_object(encoder, write->place.region, reading->place.region);
    return is_apart(encoder, reading, write) == encoder->smt->yes;
}

static Symbolic read_filled(Encoder *encoder, const Reading *reading, const History *write) {
    Integer byte;
    if (write->value.type.bits != 8 || !type_is_number(write->value.type))
        return unknown_after(encoder, reading, write);
    if (reading->type.kind == TYPE_INTEGER && reading->type.bits == 8)
        return value_as(encoder, write->value, reading->type);
    bool is_constant = number_read(encoder->algebra, number_of(write->value), false, &byte);
    if (is_constant && type_is_number(reading->type))
        return value_of_number(
            encoder, number_constant(encoder->algebra, reading->type, byte * (UINT64_MAX / UINT8_MAX)));
    return is_constant && byte == 0 && reading->type.kind == TYPE_POINTER
               ? pointer_to_object(encoder, 0, 0)
               : unknown_after(encoder, reading, write);
}

static Symbolic read_copied(Encoder *encoder, Reading reading, const History *write) {
    Number into = number_apply(encoder->algebra, ARITHMETIC_SUB, number_of(reading.place),
                               number_of(write->place), OFFSET_TYPE, true);
    Symbolic source = write->value;
    source.term = offset_add(encoder, number_of(source), into).term;
    source.alignment =
        (uint64_t)integer_gcd(source.alignment, integer_gcd(reading.place.alignment, write->place.alignment));
    reading.place = source;
    return read_from(encoder, reading, write->before);
}

// The value if the load lies within the write.
static Symbolic read_inside(Encoder *encoder, const Reading *reading, const History *write) {
    const Symbolic *value = &write->value;
    if (!value->term)
        return unknown_after(encoder, reading, write);
    if (write->kind == HISTORY_RANGE)
        return value->region ? read_copied(encoder, *reading, write) : read_filled(encoder, reading, write);
    bool is_same = write->size == reading->size && value->type.kind == reading->type.kind &&
                   value->type.bits == reading->type.bits;
    return is_same ? value_as(encoder, *value, reading->type) : unknown_after(encoder, reading, write);
}

static Symbolic read_overlapping(Encoder *encoder, const Reading *reading, const History *write) {
    if (has_same_tiles(reading, write))
        return read_inside(encoder, reading, write);
    Number start = number_of(write->place);
    Formula is_inside =
        smt_and(encoder->smt, offset_at_most(encoder, start, number_of(reading->place)),
                offset_at_most(encoder, end_of(encoder, reading), offset_add(encoder, start, write->length)));
    if (is_inside == encoder->smt->no)
        return unknown_after(encoder, reading, write);
    Symbolic inside = read_inside(encoder, reading, write);
    return is_inside == encoder->smt->yes
               ? inside
               : value_choose(encoder, is_inside, inside, unknown_after(encoder, reading, write));
}

static Symbolic read_after(Encoder *encoder, const Reading *reading, const History *write) {
    if (!write || write->kind == HISTORY_CLOBBER || reading->depth > DEEPEST_SEARCH ||
        encoder->encoding->steps > 4 * encoder->request->steps)
        return unknown_after(encoder, reading, write);
    if (write->kind == HISTORY_MERGE) {
        Symbolic first = read_from(encoder, *reading, write->before);
        return value_choose(encoder, write->condition, first, read_from(encoder, *reading, write->other));
    }
    if (write->place.region != reading->place.region)
        return unknown_after(encoder, reading, write);
    Formula misses = is_apart(encoder, reading, write);
    Symbolic written = read_overlapping(encoder, reading, write);
    return misses == encoder->smt->no
               ? written
               : value_choose(encoder, misses, read_from(encoder, *reading, write->before), written);
}

static bool is_same_reading(const void *item, const void *key) {
    const Reading *a = item, *b = key;
    return a->memory == b->memory && a->place.region == b->place.region && a->place.term == b->place.term &&
           a->size == b->size && a->type.kind == b->type.kind && a->type.bits == b->type.bits &&
           a->type.is_signed == b->type.is_signed;
}

static bool is_constant(const Encoder *encoder, const EncodedRegion *region) {
    return region->object && encoder->program->objects[region->object].is_constant &&
           encoder->program->objects[region->object].kind == OBJECT_GLOBAL;
}

static Symbolic read_from(Encoder *encoder, Reading reading, const History *memory) {
    if (is_constant(encoder, reading.place.region))
        memory = NULL;
    uint32_t passed = 0;
    for (; memory && is_irrelevant(encoder, &reading, memory); passed++)
        memory = memory->before;
    encoder->encoding->steps += 1 + (passed / WRITES_PER_STEP);
    reading.memory = memory;
    reading.depth++;
    uint64_t hash =
        hash_mix(hash_mix((uintptr_t)memory, (uintptr_t)reading.place.region), (uintptr_t)reading.place.term);
    const Reading *known = table_find(&encoder->readings, hash, is_same_reading, &reading);
    if (known)
        return known->value;
    reading.value = read_after(encoder, &reading, memory);
    table_insert(encoder->arena, &encoder->readings, hash,
                 arena_copy(encoder->arena, &reading, sizeof reading));
    return reading.value;
}

Symbolic memory_read(Encoder *encoder, Symbolic place, int64_t size, Type type) {
    bool is_followed = type_is_number(type) || type.kind == TYPE_POINTER ||
                       (type.kind == TYPE_FLOAT && encoder->algebra.theory->has_reals);
    if (!place.region || size <= 0 || !is_followed)
        return value_lost(encoder, type, "a load is not of a number");
    Symbolic value =
        read_from(encoder, (Reading){.place = place, .size = size, .type = type}, encoder->trace.memory);
    if (type.kind == TYPE_INTEGER && !encoder->request->ignores_overflow &&
        !Z3_is_numeral_ast(encoder->smt->z3, value.term))
        trace_assume(encoder, number_fits(encoder->algebra, number_of(value)));
    return value;
}
