// Reading typed values from runs, also across their boundaries and at other sizes than they were written.
#include "plugin/state/memory/contents.h"

#include "domains/support/hash.h"
#include "plugin/state/numbers/machine.h"

#include <string.h>

enum { LARGEST_SCALAR = 16, SCAN_WORTH_KEEPING = 32 };

static Natural decode(const World *world, const uint8_t *bytes, int64_t size) {
    Natural bits = 0;
    for (int64_t i = 0; i < size; i++)
        bits = bits << 8 | bytes[world->program->is_big_endian ? i : size - 1 - i];
    return bits;
}

static Real decode_real(Natural pattern, unsigned bits) {
    if (bits == 32) {
        float value;
        memcpy(&value, &(uint32_t){(uint32_t)pattern}, sizeof value);
        return real_point(value);
    }
    if (bits == 64) {
        double value;
        memcpy(&value, &(uint64_t){(uint64_t)pattern}, sizeof value);
        return real_point(value);
    }
    return pattern == 0 ? real_point(0) : real_full();
}

// `is_signed` must be the view that the type is kept in.
static Bounds decode_bounds(const World *world, const uint8_t *bytes, int64_t size, Type type) {
    Natural pattern = decode(world, bytes, size);
    Origin origin = {EVIDENCE_CONSTANT, 0};
    if (type.kind == TYPE_FLOAT)
        return bounds_of_real(decode_real(pattern, type.bits), origin);
    unsigned unused = 128 - type.bits;
    pattern <<= unused;
    return bounds_of(range_point(type.is_signed ? (Integer)pattern >> unused : (Integer)(pattern >> unused)),
                     origin);
}

static Bounds scan_table(State *state, const uint8_t *bytes, int64_t count, int64_t stride, int64_t size,
                         Type type) {
    World *world = state->world;
    // The slot must not depend on an address, or the work that is charged would differ between runs.
    TableScan *scan =
        &world->scans[hash_mix(hash_mix(bytes[0], bytes[(count - 1) * stride]), (uint64_t)count) %
                      COUNT_OF(world->scans)];
    if (scan->bytes == bytes && scan->count == count && scan->stride == stride &&
        types_match(scan->type, type) && scan->type.is_signed == type.is_signed)
        return scan->bounds;
    Bounds hull = decode_bounds(world, bytes, size, type);
    for (int64_t i = 1; i < count; i++) {
        Bounds next = decode_bounds(world, bytes + i * stride, size, type);
        if (!bounds_include(&hull, &next))
            hull = bounds_join(&hull, &next);
    }
    state_charge(state, (uint64_t)count / 16);
    if (count >= SCAN_WORTH_KEEPING)
        *scan = (TableScan){bytes, count, stride, type, hull};
    return hull;
}

static const Stored *read_data(State *state, const uint8_t *bytes, int64_t count, int64_t stride,
                               int64_t size, Type type) {
    Type read = {type.kind == TYPE_FLOAT ? TYPE_FLOAT : TYPE_INTEGER, type.bits, type_prefers_signed(type)};
    Bounds bounds = scan_table(state, bytes, count, stride, size, read);
    bool is_wide_apart = read.kind == TYPE_INTEGER && read.bits > 1 && read.bits <= LINEAR_BITS &&
                         bounds.range.high - bounds.range.low > range_of_type(read.bits, true).high;
    if (is_wide_apart) {
        Type other = {TYPE_INTEGER, read.bits, !read.is_signed};
        Bounds turned = scan_table(state, bytes, count, stride, size, other);
        if (turned.range.high - turned.range.low < bounds.range.high - bounds.range.low)
            return stored_convert(state, stored_integer(state_arena(state), other, &turned), type);
    }
    return stored_convert(state, stored_integer(state_arena(state), read, &bounds), type);
}

static bool byte_of_run(State *state, const Run *run, int64_t offset, uint8_t *byte) {
    if (run->kind != RUN_CELLS) {
        *byte = run->kind == RUN_FILL ? run->fill : run->bytes[offset - run->begin];
        return true;
    }
    const Stored *stored = stored_unlink(state, run->stored);
    if (!stored_is_constant(stored) || stored->value.type.bits != 8 * run->unit)
        return false;
    int64_t index = (offset - run->begin) % run->unit;
    if (state->world->program->is_big_endian)
        index = run->unit - 1 - index;
    *byte = (uint8_t)((Natural)stored->bounds.range.low >> (8 * index));
    return true;
}

// Any value, which counts as input if the run does.
static const Stored *read_garbled(State *state, const Run *run, Type type) {
    if (run->kind != RUN_CELLS || type.kind == TYPE_POINTER)
        return NULL;
    const Stored *stored = stored_unlink(state, run->stored);
    Origin origin = bounds_origin(&stored->bounds);
    if (origin.evidence != EVIDENCE_INPUT)
        return NULL;
    type.is_signed = type_prefers_signed(type);
    Bounds any = type.kind == TYPE_FLOAT ? bounds_of_real(real_full(), origin)
                                         : bounds_of(range_of_type(type.bits, type.is_signed), origin);
    return stored_integer(state_arena(state), type, &any);
}

// One value that is put together from the bytes of constants.
static const Stored *read_pieces(State *state, const Contents *contents, uint32_t index, int64_t offset,
                                 int64_t size, Type type) {
    uint8_t bytes[LARGEST_SCALAR] = {0};
    const Run *first = &contents->runs[index];
    for (int64_t i = 0; i < size; i++) {
        index += offset + i >= contents->runs[index].end;
        if (index == contents->count || offset + i < contents->runs[index].begin ||
            !byte_of_run(state, &contents->runs[index], offset + i, &bytes[i]))
            return read_garbled(state, first, type);
    }
    return read_data(state, bytes, 1, 1, size, type);
}

// Reads at the span's first offsets, as many as the run answers for at once, and says how many that was.
static const Stored *read_run(State *state, const Contents *contents, uint32_t index, Span span, int64_t size,
                              Type type, int64_t *count) {
    const Run *run = &contents->runs[index];
    *count = 1;
    if (span.first + size > run->end)
        return read_pieces(state, contents, index, span.first, size, type);
    int64_t last = span.last < run->end - size ? span.last : run->end - size;
    *count = (last - span.first) / span.stride + 1;
    if (run->kind == RUN_BYTES)
        return read_data(state, run->bytes + (span.first - run->begin), *count, span.stride, size, type);
    bool is_periodic = *count == 1 || run->kind == RUN_FILL || span.stride % run->unit == 0;
    if (run->kind == RUN_CELLS && run->unit == size && is_periodic && (span.first - run->begin) % size == 0)
        return stored_convert(state, run->stored, type);
    bool is_zero =
        run->kind == RUN_CELLS && stored_is_constant(run->stored) && run->stored->bounds.range.low == 0;
    return is_periodic || is_zero ? read_pieces(state, contents, index, span.first, size, type)
                                  : read_garbled(state, run, type);
}

const Stored *contents_read(State *state, const Contents *contents, Span span, int64_t size, Type type) {
    if (size > LARGEST_SCALAR || size <= 0)
        return NULL;
    Sides sides = sides_of_one(state);
    const Stored *hull = NULL;
    bool is_one_offset = span.first == span.last;
    for (uint32_t index = contents_search(contents, span.first); span.first <= span.last;) {
        while (index < contents_count(contents) && contents->runs[index].end <= span.first)
            index++;
        if (index == contents_count(contents) || contents->runs[index].begin > span.first)
            return NULL;
        int64_t count;
        const Stored *part = read_run(state, contents, index, span, size, type, &count);
        if (!is_one_offset)
            part = stored_unlink(state, part);
        hull = hull ? stored_merge(&sides, hull, part, false) : part;
        if (!hull)
            return NULL;
        span.first += count * span.stride;
        state_charge(state, 1);
    }
    return hull;
}
