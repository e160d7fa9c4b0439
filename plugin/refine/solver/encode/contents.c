// What a load gives that no known write answers: the initialiser, or any value.
#include "domains/support/hash.h"
#include "plugin/refine/solver/encode/history.h"

enum { MOST_TABLE_RUNS = 300, MOST_COMPARED_READS = 16 };

typedef struct {
    Number offset;
    Symbolic value;
} Glimpse;

// The reads of one region, as one type, after one write.
typedef struct {
    const History *write;
    const EncodedRegion *region;
    Type type;
    VECTOR(Glimpse) glimpses;
} EncodedContents;

static bool has_same_key(const void *item, const void *key) {
    const EncodedContents *a = item, *b = key;
    return a->write == b->write && a->region == b->region && a->type.bits == b->type.bits;
}

static EncodedContents *contents_of(Encoder *encoder, EncodedContents key) {
    uint64_t hash = hash_mix((uintptr_t)key.write, (uintptr_t)key.region);
    EncodedContents *contents = table_find(&encoder->contents, hash, has_same_key, &key);
    if (!contents) {
        contents = arena_copy(encoder->arena, &key, sizeof key);
        table_insert(encoder->arena, &encoder->contents, hash, contents);
    }
    return contents;
}

// A new value, unless the offset is that of one of the latest reads.
static Symbolic read_unknown(Encoder *encoder, const History *write, Symbolic place, Type type) {
    Symbolic value = value_lost(encoder, type,
                                "it reads memory that is not initialised, or that is no fixed number of a "
                                "global or of a parameter's target");
    if (type.kind != TYPE_INTEGER)
        return value;
    EncodedContents *contents = contents_of(encoder, (EncodedContents){write, place.region, type, {0}});
    size_t count = contents->glimpses.count;
    VECTOR_PUSH(encoder->arena, contents->glimpses, (Glimpse){number_of(place), value});
    for (size_t i = count; i > 0 && i + MOST_COMPARED_READS > count; i--) {
        const Glimpse *earlier = &contents->glimpses.items[i - 1];
        Formula is_same = number_compare(encoder->algebra, COMPARE_EQ, earlier->offset, number_of(place));
        encoder->encoding->steps += is_same != encoder->smt->no;
        value = value_choose(encoder, is_same, value_as(encoder, earlier->value, type), value);
    }
    return value;
}

static bool holds_initialiser(const Encoder *encoder, const Object *object) {
    const Knowledge *knowledge = encoder->knowledge;
    if (object->kind != OBJECT_GLOBAL || !object->has_initialiser || object->size <= 0)
        return false;
    if (encoder_seeks_witness(encoder))
        return object->is_constant || !object->is_visible || knowledge->is_whole;
    return object->is_constant || encoder->request->root == knowledge->start;
}

static Integer decode(const Encoder *encoder, const Object *object, int64_t offset, int64_t size) {
    uint64_t value = 0;
    for (int64_t i = 0; object->bytes && i < size; i++)
        value = value << 8 | object->bytes[offset + (encoder->program->is_big_endian ? i : size - 1 - i)];
    return value;
}

static Symbolic read_element(Encoder *encoder, const Object *object, int64_t offset, int64_t size,
                             Type type) {
    for (const Patch *patch = object->patches; patch && patch < object->patches + object->patch_count;
         patch++) {
        if (patch->offset == offset && patch->size == size && patch->target && type.kind == TYPE_POINTER)
            return pointer_to_object(encoder, patch->target, patch->addend);
        if (patch->offset < offset + size && offset < patch->offset + patch->size)
            return (Symbolic){0};
    }
    Integer value = decode(encoder, object, offset, size);
    if (type.kind == TYPE_INTEGER)
        return value_of_number(encoder, number_constant(encoder->algebra, type, value));
    return type.kind == TYPE_POINTER && value == 0 ? pointer_to_object(encoder, 0, 0) : (Symbolic){0};
}

// Outside the object, any value will do: the execution has ended.
static Symbolic read_table(Encoder *encoder, const Object *object, Symbolic place, int64_t size, Type type) {
    if (object->patch_count || type.kind != TYPE_INTEGER || place.alignment % (uint64_t)size != 0)
        return (Symbolic){0};
    Symbolic value = read_element(encoder, object, 0, size, type);
    for (int64_t offset = size, runs = 1; object->bytes && offset + size <= object->size; offset += size) {
        if (decode(encoder, object, offset, size) == decode(encoder, object, offset - size, size))
            continue;
        if (runs++ == MOST_TABLE_RUNS)
            return (Symbolic){0};
        encoder->encoding->steps++;
        value =
            value_choose(encoder, offset_at_most(encoder, offset_constant(encoder, offset), number_of(place)),
                         read_element(encoder, object, offset, size, type), value);
    }
    return value;
}

Symbolic history_read_unwritten(Encoder *encoder, const History *write, Symbolic place, int64_t size,
                                Type type) {
    const Object *object = &encoder->program->objects[place.region->object];
    Symbolic value = {0};
    if (!write && place.region->object && holds_initialiser(encoder, object) && size <= 8 &&
        size <= object->size) {
        Integer offset;
        if (!number_read(encoder->algebra, number_of(place), true, &offset))
            value = read_table(encoder, object, place, size, type);
        else if (offset >= 0 && offset + size <= object->size)
            value = read_element(encoder, object, (int64_t)offset, size, type);
    }
    return value.term ? value : read_unknown(encoder, write, place, type);
}
