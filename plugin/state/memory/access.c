// Loads and stores of single values.
#include "plugin/state/memory/linker.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/memory/terminator.h"
#include "plugin/state/memory/write.h"

// Naming a cell copies its block's runs, which is not worth it for a long one.
enum { MOST_RUNS_FOR_NAMING = 96 };

bool memory_span(const State *state, const Value *pointer, const Block *block, int64_t length, Span *span) {
    Term offset = pointer->term;
    Range range =
        range_meet(term_bounds(&state->numbers, offset).range, (Range){0, block_limit(block) - length});
    if (range_is_empty(range))
        return false;
    int64_t stride = offset.scale < 0 ? -offset.scale : offset.scale;
    if (stride > 1) {
        range.low = offset.offset + stride * integer_ceiling_divide(range.low - offset.offset, stride);
        range.high = offset.offset + stride * integer_floor_divide(range.high - offset.offset, stride);
    }
    *span = (Span){(int64_t)range.low, (int64_t)range.high, stride > 1 ? stride : 1};
    return !range_is_empty(range);
}

// NULL if some target may hold anything there.
static const Stored *read_targets(State *state, const Value *pointer, int64_t size, Type type) {
    Sides sides = sides_of_one(state);
    const Stored *hull = NULL;
    for (uint32_t i = 0; i < pointer->targets->count; i++) {
        const Block *block = block_of(state, pointer->targets->items[i]);
        Span span;
        if (!block)
            return NULL;
        if (!memory_span(state, pointer, block, size, &span))
            continue;
        const Stored *part = stored_unlink(state, contents_read(state, block->contents, span, size, type));
        hull = hull ? stored_merge(&sides, hull, part, false) : part;
        if (!hull)
            return NULL;
    }
    return hull;
}

// Every element of argv before the last is a string.
static bool is_argument(State *state, const Value *pointer, int64_t size) {
    const Block *block = block_if_single(state, pointer);
    return block && object_at(state->world, pointer->targets->items[0])->region == REGION_ARGUMENT_VECTOR &&
           !block->is_written && block->size->is_linked &&
           terms_are_ordered(&state->numbers, term_plus(pointer->term, 2 * (Integer)size),
                             block->size->value.term);
}

static bool is_volatile(const State *state, const Value *pointer) {
    for (uint32_t i = 0; i < pointer->targets->count; i++)
        if (object_at(state->world, pointer->targets->items[i])->is_volatile)
            return true;
    return false;
}

static const Stored *link_to(State *state, const Value *value, const Stored *source) {
    Stored *linked = (Stored *)stored_from_value(state, value);
    linked->source = linked->is_linked ? source : NULL;
    return linked;
}

static Value value_of_cell(State *state, const Value *pointer, const Stored *stored, Type type) {
    Value value = stored_to_value(state, stored, type);
    const ObjectInfo *object =
        pointer->targets->count == 1 ? object_at(state->world, pointer->targets->items[0]) : NULL;
    if (!stored && type.kind == TYPE_POINTER && object && object->holds_pointer)
        return pointer_fresh(state, value.targets, false, NO_ORIGIN);
    if (type.kind == TYPE_POINTER)
        string_note_input(state, &value);
    if (!term_is_constant(value.term))
        symbol_at(&state->world->symbols, value.term.symbol)->is_loaded = true;
    if (type.kind == TYPE_INTEGER && type.bits == 8 && !term_is_constant(value.term))
        string_note_character(state, pointer, value.term.symbol);
    return value;
}

static Value load_uncertain(State *state, const Value *pointer, int64_t size, Type type) {
    const Stored *known = remembered_find(state, PLACE_VALUE, pointer, (uint32_t)size);
    if (known && known->is_linked && types_match(known->value.type, type))
        return stored_to_value(state, known, type);
    const Stored *stored =
        known ? stored_convert(state, known, type) : read_targets(state, pointer, size, type);
    if (stored && type.kind == TYPE_POINTER && !known && is_argument(state, pointer, size)) {
        Stored *present = arena_copy(state_arena(state), stored, sizeof *stored);
        present->may_be_null = present->is_interned = false;
        stored = present;
    }
    Value value = value_of_cell(state, pointer, stored, type);
    if (!stored_is_constant(stored) && !is_volatile(state, pointer))
        remembered_add(state, PLACE_VALUE, pointer, (uint32_t)size, link_to(state, &value, NULL));
    return value;
}

static bool names_cells(const State *state, ObjectId object, const Block *block) {
    const ObjectInfo *info = object_at(state->world, object);
    return info->region != REGION_CONSTANT && info->region != REGION_ARGUMENT_VECTOR &&
           (!info->declared || info->declared->element_size == 0) &&
           contents_count(block->contents) < MOST_RUNS_FOR_NAMING;
}

// Whether the cell can be rewritten without losing what neighbours or other readings of it hold.
static bool is_whole_cell(const Contents *contents, int64_t offset, int64_t size, Type type) {
    uint32_t index = contents_search(contents, offset);
    if (index == contents_count(contents) || contents->runs[index].begin >= offset + size)
        return true;
    const Run *run = &contents->runs[index];
    return run->kind == RUN_CELLS && run->unit == size && run->begin <= offset &&
           (offset - run->begin) % size == 0 && types_match(run->stored->value.type, type);
}

static Value load(State *state, const Value *pointer, int64_t size, Type type) {
    const Block *block = block_if_single(state, pointer);
    Span span;
    if (!block || !memory_span(state, pointer, block, size, &span) || span.first != span.last)
        return load_uncertain(state, pointer, size, type);
    const Stored *stored = contents_read(state, block->contents, span, size, type);
    if (stored && (stored->is_linked || stored_is_constant(stored)))
        return stored_to_value(state, stored, type);
    ObjectId object = pointer->targets->items[0];
    if (!names_cells(state, object, block) || !is_whole_cell(block->contents, span.first, size, type))
        return load_uncertain(state, pointer, size, type);
    Value value = value_of_cell(state, pointer, stored, type);
    Run cell = {
        .end = size, .stored = link_to(state, &value, stored), .kind = RUN_CELLS, .unit = (uint8_t)size};
    if (cell.stored->is_linked) {
        Block named = *block;
        named.contents = contents_replace(state, block->contents, span, size, contents_of_run(state, cell));
        block_set(state, object, &named);
    }
    return value;
}

Value memory_load(State *state, const Value *pointer, int64_t size, Type type) {
    if (type.kind == TYPE_OPAQUE)
        return (Value){.type = type};
    ASSERT(assertions_of(state), pointer->type.kind == TYPE_POINTER && size > 0);
    Value accessed = pointer_as_accessed(state, pointer, size);
    return load(state, &accessed, size, type);
}

// A 0 at a constant offset is in the contents, and matters here only if it shortens a known string.
static void note_terminator(State *state, const Value *pointer, unsigned size, Terminator before) {
    const Block *block = block_if_single(state, pointer);
    World *world = state->world;
    bool is_character = size == 1 || (world->tracks_wide_strings && size == world->program->wchar_size);
    if (!block || !is_character || (term_is_constant(pointer->term) && !before.offset) ||
        object_at(world, pointer->targets->items[0])->region == REGION_CONSTANT)
        return;
    bool is_first = false;
    if (before.offset && before.unit == size) {
        Term end = stored_term(state, before.offset);
        if (terms_are_ordered(&state->numbers, end, pointer->term) && block->terminator.offset) {
            Block kept = *block;
            kept.terminator = before;
            block_set(state, pointer->targets->items[0], &kept);
            return;
        }
        is_first = before.is_first && terms_are_ordered(&state->numbers, pointer->term, end);
    }
    Block ended = *block;
    terminator_set(state, &ended, pointer->term, size, is_first);
    block_set(state, pointer->targets->items[0], &ended);
}

static void store(State *state, const Value *pointer, int64_t size, const Value *value) {
    const Stored *stored = size <= 16 ? stored_from_value(state, value) : NULL;
    Run cell = {.end = size, .stored = stored, .kind = RUN_CELLS, .unit = (uint8_t)size};
    Write write = {.pattern = contents_of_run(state, cell),
                   .length = term_constant(size),
                   .unit = (unsigned)size,
                   .is_zero = stored_is_zero(stored)};
    const Block *block = block_if_single(state, pointer);
    Terminator before = block ? block->terminator : (Terminator){0};
    if (!write_through(state, pointer, &write) && !is_volatile(state, pointer))
        remembered_add(state, PLACE_VALUE, pointer, (uint32_t)size, stored);
    if (write.is_zero == TRUTH_TRUE)
        note_terminator(state, pointer, (unsigned)size, before);
}

void memory_store(State *state, const Value *pointer, int64_t size, const Value *value) {
    ASSERT(assertions_of(state), pointer->type.kind == TYPE_POINTER && size >= 0);
    memory_expose(state, value);
    Value accessed = pointer_as_accessed(state, pointer, size);
    store(state, &accessed, size, value);
}
