#include "plugin/state/memory/strings.h"

#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/linker.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/memory/terminator.h"

// A character that is 0, as an offset from the pointer's base. None is 0 from `clear_from` up to it.
typedef struct {
    Term offset, clear_from;
    bool is_clear;
} End;

static bool recorded_end(State *state, PlaceFactKind kind, const PlaceFact *fact, End *end) {
    if (kind == PLACE_STRING_LENGTH) {
        Term bytes = term_times(&state->numbers, stored_term(state, fact->stored), fact->size);
        *end = (End){term_add(&state->numbers, fact->offset, bytes), fact->offset, true};
        return true;
    }
    *end = (End){.offset = fact->offset};
    return stored_is_constant(fact->stored) && fact->stored->bounds.range.low == 0;
}

static bool is_ahead(State *state, const Value *pointer, unsigned unit, End *end) {
    Term distance;
    if (!terms_are_ordered(&state->numbers, pointer->term, end->offset) ||
        !term_divide_exactly(term_add(&state->numbers, end->offset, term_negate(pointer->term)), unit,
                             &distance))
        return false;
    end->is_clear = end->is_clear && terms_are_ordered(&state->numbers, end->clear_from, pointer->term);
    return true;
}

static bool end_of_block(State *state, const Block *block, unsigned unit, End *end) {
    const Terminator *terminator = &block->terminator;
    if (!terminator->offset || terminator->unit != unit)
        return false;
    *end = (End){stored_term(state, terminator->offset), term_constant(0), terminator->is_first};
    return true;
}

static bool find_end_of_room(State *state, const Value *pointer, unsigned unit, End *end) {
    const Room *room = pointer->room;
    if (!room || !room->string || unit != 1)
        return false;
    *end = (End){.offset = term_plus(room->end, -1)};
    if (!is_ahead(state, pointer, unit, end))
        return false;
    support_add(state->world, &state->world->reliance.facts, room->string);
    return true;
}

// An end that is known by its symbol and does not lie before the pointer; the first, if that is known.
static bool find_symbolic_end(State *state, const Value *pointer, unsigned unit, End *found) {
    bool is_found = false;
    End end;
    const Block *block = block_if_single(state, pointer);
    if (block && end_of_block(state, block, unit, &end) && is_ahead(state, pointer, unit, &end)) {
        *found = end;
        is_found = true;
    }
    const Targets *targets = pointer_as_accessed(state, pointer, LARGEST_OFFSET).targets;
    const PlaceFactKind kinds[] = {PLACE_STRING_LENGTH, PLACE_VALUE};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        for (const PlaceFact *fact = state->remembered.lists[kinds[i]];
             fact && !(is_found && found->is_clear); fact = fact->next) {
            if (fact->base == pointer->base && fact->targets == targets && fact->size == unit &&
                recorded_end(state, kinds[i], fact, &end) && is_ahead(state, pointer, unit, &end) &&
                (!is_found || end.is_clear)) {
                *found = end;
                is_found = true;
            }
        }
    }
    return is_found || find_end_of_room(state, pointer, unit, found);
}

static Origin origin_of_characters(State *state, const Block *block, int64_t offset) {
    const Stored *first = stored_unlink(
        state, contents_read(state, block->contents, span_at(offset), 1, (Type){TYPE_INTEGER, 8, true}));
    Origin origin = first ? bounds_origin(&first->bounds) : NO_ORIGIN;
    return origin.evidence == EVIDENCE_INPUT ? origin : NO_ORIGIN;
}

static void apply_terminator(State *state, const Block *block, Span span, unsigned unit, StringFacts *facts) {
    const Terminator *terminator = &block->terminator;
    if (!terminator->offset || terminator->unit != unit || span.first % unit != 0)
        return;
    Bounds ends = stored_unlink(state, terminator->offset)->bounds;
    if (ends.range.low < span.last)
        return;
    ends.range = (Range){terminator->is_first ? (ends.range.low - span.last) / unit : 0,
                         (ends.range.high - span.first) / unit};
    ends.excludes_zero = false;
    Bounds both = bounds_meet(&facts->lengths, &ends);
    facts->lengths = bounds_are_empty(&both) ? facts->lengths : both;
    facts->ends = TRUTH_TRUE;
}

static Bounds any_length(const State *state, unsigned unit) {
    return bounds_of((Range){0, range_of_type(state->world->program->pointer_bits, true).high / unit - 1},
                     NO_ORIGIN);
}

static StringFacts facts_in_object(State *state, const Value *pointer, ObjectId object, unsigned unit) {
    StringFacts facts = {.lengths = any_length(state, unit), .ends = TRUTH_UNKNOWN, .object = object};
    const Block *block = block_of(state, object);
    Span span;
    if (!block || !block->size || may_be_linker_symbol(object_at(state->world, object)->declared) ||
        !memory_span(state, pointer, block, unit, &span) ||
        (span.first != span.last && span.stride % unit != 0))
        return facts;
    Range sizes = stored_unlink(state, block->size)->bounds.range;
    int64_t limit = block_limit(block);
    ZeroScan scan = terminator_scan(state, block->contents, span.last, limit, unit);
    Origin exact = {EVIDENCE_CONSTANT, 0};
    if (span.first == span.last)
        facts.lengths.range.low = (scan.first_possible - span.first) / unit;
    if (scan.first_possible == limit && span.first == span.last) {
        facts.ends = TRUTH_FALSE;
        facts.lengths.low = exact;
        return facts;
    }
    if (limit < LARGEST_OFFSET || scan.first_certain < limit)
        facts.lengths.range.high = integer_max(
            (integer_min(scan.first_certain, limit - unit) - span.first) / unit, facts.lengths.range.low);
    facts.lengths.low = facts.lengths.high =
        range_is_point(facts.lengths.range) ? exact : origin_of_characters(state, block, span.first);
    if (scan.first_certain + unit <= sizes.low || (block->ends_in_zero && unit == 1))
        facts.ends = TRUTH_TRUE;
    apply_terminator(state, block, span, unit, &facts);
    return facts;
}

static StringFacts facts_in_targets(State *state, const Value *pointer, unsigned unit) {
    StringFacts all = {.lengths = any_length(state, unit), .ends = TRUTH_UNKNOWN};
    for (uint32_t i = 0; i < pointer->targets->count; i++) {
        StringFacts one = facts_in_object(state, pointer, pointer->targets->items[i], unit);
        if (i == 0) {
            all = one;
            continue;
        }
        all.lengths = bounds_join(&all.lengths, &one.lengths);
        all.object = all.ends == TRUTH_TRUE ? one.object : all.object;
        all.ends = all.ends == one.ends ? all.ends : TRUTH_UNKNOWN;
    }
    return all;
}

StringFacts string_facts(State *state, const Value *pointer, unsigned unit) {
    StringFacts facts = facts_in_targets(state, pointer, unit);
    End end;
    if (find_symbolic_end(state, pointer, unit, &end)) {
        Term bytes = term_add(&state->numbers, end.offset, term_negate(pointer->term));
        facts.has_most = term_divide_exactly(bytes, unit, &facts.most);
        facts.is_exact = facts.has_most && end.is_clear;
        facts.ends = TRUTH_TRUE;
    }
    return facts;
}

void string_note_length(State *state, const Value *pointer, unsigned unit, Term length) {
    const Block *block = block_if_single(state, pointer);
    Region region = block ? object_at(state->world, pointer->targets->items[0])->region : REGION_HEAP;
    if (block && region == REGION_GLOBAL &&
        may_be_linker_symbol(object_at(state->world, pointer->targets->items[0])->declared)) {
        Value accessed = pointer_as_accessed(state, pointer, LARGEST_OFFSET);
        remembered_add(state, PLACE_STRING_LENGTH, &accessed, unit, stored_from_size(state, length));
    } else if (block && region != REGION_CONSTANT && term_equal(pointer->term, term_constant(0))) {
        Block ended = *block;
        terminator_set(state, &ended, term_times(&state->numbers, length, unit), unit, true);
        block_set(state, pointer->targets->items[0], &ended);
    } else if (region != REGION_CONSTANT || !term_is_constant(length)) {
        remembered_add(state, PLACE_STRING_LENGTH, pointer, unit, stored_from_size(state, length));
    }
}

void string_note_input(State *state, const Value *pointer) {
    const Block *block = pointer->targets->count == 1 ? block_of(state, pointer->targets->items[0]) : NULL;
    if (!block || !block->ends_in_zero || !pointer->base || !term_equal(pointer->term, term_constant(0)))
        return;
    Bounds lengths = bounds_affine(&block->size->bounds, 1, -1);
    Term length = term_fresh(&state->numbers, &lengths);
    extent_declare(state, pointer, term_plus(length, 1));
    remembered_add(state, PLACE_STRING_LENGTH, pointer, 1, stored_from_size(state, length));
}

// The first 0 of an array whose characters are known, if the pointer moves through it.
static bool find_constant_end(State *state, const Value *pointer, End *end) {
    const Block *block = term_is_constant(pointer->term) ? NULL : block_if_single(state, pointer);
    if (!block || !block->contents || !stored_is_constant(block->size))
        return false;
    ZeroScan scan = terminator_scan(state, block->contents, 0, block_limit(block), 1);
    *end =
        (End){term_constant(scan.first_certain), term_constant(0), scan.first_possible == scan.first_certain};
    return scan.first_certain < block_limit(block) && is_ahead(state, pointer, 1, end);
}

void string_note_character(State *state, const Value *pointer, SymbolId character) {
    End end;
    if (!find_symbolic_end(state, pointer, 1, &end) && !find_constant_end(state, pointer, &end))
        return;
    Symbol *symbol = symbol_at(&state->world->symbols, character);
    Computation position = {.a = pointer->term, .b = end.offset, .operation = end.is_clear};
    symbol->kind = SYMBOL_CHARACTER;
    symbol->definition = arena_copy(state_arena(state), &position, sizeof position);
}

void string_aware_copy(State *state, const Value *target, const Value *source, Term length) {
    Numbers *numbers = &state->numbers;
    const unsigned units[] = {1, state->world->tracks_wide_strings ? state->world->program->wchar_size : 0};
    for (size_t i = 0; i < COUNT_OF(units) && units[i]; i++) {
        End end;
        if (!find_symbolic_end(state, source, units[i], &end))
            continue;
        Term bytes = term_add(numbers, end.offset, term_negate(source->term)), characters;
        if (!terms_are_ordered(numbers, term_plus(bytes, units[i]), length) ||
            !term_divide_exactly(bytes, units[i], &characters))
            continue;
        memory_copy(state, target, source, length);
        Value last = *target,
              zero = value_of_term(term_constant(0), (Type){TYPE_INTEGER, (uint8_t)(8 * units[i]), true});
        last.term = term_add(numbers, target->term, bytes);
        memory_store(state, &last, units[i], &zero);
        if (end.is_clear)
            string_note_length(state, target, units[i], characters);
        return;
    }
    memory_copy(state, target, source, length);
}
