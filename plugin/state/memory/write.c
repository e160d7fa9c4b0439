#include "plugin/state/memory/write.h"

#include "plugin/state/memory/linker.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/observer.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/memory/terminator.h"

Truth stored_is_zero(const Stored *stored) {
    if (!stored || stored->value.type.kind != TYPE_INTEGER)
        return TRUTH_UNKNOWN;
    if (!bounds_may_be_zero(&stored->bounds))
        return TRUTH_FALSE;
    return range_is_point(stored->bounds.range) ? TRUTH_TRUE : TRUTH_UNKNOWN;
}

static bool is_scalar_array(const State *state, ObjectId object) {
    const Object *declared = object_at(state->world, object)->declared;
    return declared && declared->element_size != 0 && declared->element_size == declared->scalar_size;
}

// A number that divides every length that the write may have.
static int64_t granule_of(Term length, int64_t shortest, int64_t longest) {
    if (shortest == longest)
        return longest;
    Integer granule = integer_gcd(length.scale, length.offset);
    return granule > 0 && granule < longest ? (int64_t)granule : 1;
}

// A write that does not fit is reported by its check. Here it stops at the end of the object.
static bool write_block(State *state, ObjectId object, const Value *pointer, const Write *write,
                        Range lengths) {
    const Block *before = block_of(state, object);
    Region region = object_at(state->world, object)->region;
    Span span;
    if (!before || region == REGION_CONSTANT ||
        !memory_span(state, pointer, before,
                     term_is_constant(write->length) && write->unit == lengths.low ? write->unit : 1, &span))
        return false;
    int64_t room = block_limit(before) - span.first;
    int64_t shortest = (int64_t)integer_min(lengths.low, room),
            longest = (int64_t)integer_min(lengths.high, room);
    bool is_exact = span.first == span.last && pointer->targets->count == 1 && !before->is_multiple;
    Block block = *before;
    block.is_written = true;
    if (!is_exact || shortest < longest)
        block.contents = contents_scatter(state, block.contents, span, longest, write->pattern,
                                          granule_of(write->length, shortest, longest));
    if (is_exact && shortest > 0)
        block.contents = contents_replace(state, block.contents, span, shortest, write->pattern);
    block.contents = contents_compact(state, block.contents, is_scalar_array(state, object));
    terminator_overwrite(state, &block,
                         &(Overwrite){pointer->term, write->length, write->unit, write->is_zero});
    // A global that the state lacks counts as unchanged, whatever its invariant says.
    if (!map_get(state->blocks, object) || block.contents != before->contents ||
        block.terminator.offset != before->terminator.offset ||
        block.terminator.is_first != before->terminator.is_first ||
        block.ends_in_zero != before->ends_in_zero || !before->is_written)
        block_set(state, object, &block);
    if (region != REGION_STACK)
        state->world->trace->effects |= EFFECT_WRITES;
    return is_exact;
}

static bool forget_if_exposed(void *context, uint32_t object, const void *value) {
    State *state = context;
    const Block *block = value;
    bool is_blank =
        !block->contents && !block->terminator.offset && !block->ends_in_zero && block->is_written;
    if (block->is_exposed && !is_blank) {
        Block forgotten = block_forgotten(block);
        block_set(state, object, &forgotten);
    }
    return true;
}

static void forget_exposed_blocks(State *state) {
    state->world->trace->effects |= EFFECT_WRITES | EFFECT_WRITES_EXPOSED;
    state_note_write(state);
    map_each(state->blocks, forget_if_exposed, state);
}

void memory_forget_exposed(State *state) {
    remembered_overwrite_exposed(state);
    forget_exposed_blocks(state);
}

bool write_through(State *state, const Value *pointer, const Write *write) {
    Range lengths = term_bounds(&state->numbers, write->length).range;
    if (lengths.high <= 0)
        return true;
    if (state->world->observer)
        state->world->observer->before_write(
            state, &(ObservedWrite){pointer, write->length, write->is_zero == TRUTH_TRUE});
    lengths.low = integer_max(lengths.low, 0);
    Value accessed = pointer_as_accessed(state, pointer, lengths.high);
    remembered_overwrite(state, &accessed, lengths.high);
    state_note_write(state);
    bool is_exact = false;
    for (uint32_t i = 0; i < accessed.targets->count; i++) {
        if (accessed.targets->items[i] == UNKNOWN_OBJECT)
            forget_exposed_blocks(state);
        else
            is_exact = write_block(state, accessed.targets->items[i], &accessed, write, lengths);
    }
    return is_exact;
}

static const Contents *gather_targets(State *state, const Value *source, int64_t longest) {
    Sides sides = sides_of_one(state);
    const Contents *pattern = NULL;
    for (uint32_t i = 0; i < source->targets->count; i++) {
        const Block *block = block_of(state, source->targets->items[i]);
        Span span;
        if (!block || !memory_span(state, source, block, 1, &span))
            return NULL;
        int64_t length = (int64_t)integer_min(longest, block_limit(block) - span.first);
        const Contents *part = contents_gather(state, block->contents, span, length);
        pattern = i == 0 ? part : contents_merge(&sides, pattern, part);
    }
    return pattern;
}

static int64_t longest_of(const State *state, Term length) {
    return (int64_t)integer_max(integer_min(term_bounds(&state->numbers, length).range.high, LARGEST_OFFSET),
                                0);
}

void memory_copy(State *state, const Value *target, const Value *source, Term length) {
    int64_t longest = longest_of(state, length);
    if (longest == 0)
        return;
    Value accessed = pointer_as_accessed(state, source, longest);
    write_through(state, target,
                  &(Write){gather_targets(state, &accessed, longest), length, 1, TRUTH_UNKNOWN});
}

void memory_fill(State *state, const Value *target, Term length, unsigned unit, const Stored *stored) {
    int64_t longest = longest_of(state, length);
    Run run = {.end = longest - longest % unit, .kind = RUN_CELLS, .unit = (uint8_t)unit};
    stored = stored_unlink(state, stored);
    if (stored_is_constant(stored) && (unit == 1 || stored->bounds.range.low == 0))
        run = (Run){.end = longest, .kind = RUN_FILL, .fill = (uint8_t)stored->bounds.range.low};
    else
        run.stored = stored;
    write_through(state, target, &(Write){contents_of_run(state, run), length, unit, stored_is_zero(stored)});
}
