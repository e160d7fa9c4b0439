#include "plugin/engine/interfaces/run/assume.h"

#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"

static Integer largest_object(const State *state) {
    return integer_min(LARGEST_OFFSET, range_of_type(state->world->program->pointer_bits, true).high);
}

Type place_type(const State *state, const Place *place) {
    return place_is_pointer(place)
               ? type_of_pointer(state->world)
               : (Type){TYPE_INTEGER, (uint8_t)(8 * place->type.size), place->type.is_signed};
}

Value place_any_value(State *state, const Place *place, Type type) {
    if (place_is_integer(place) && type.bits > 1)
        type.is_signed = place->type.is_signed;
    return value_arbitrary(state, type, NO_ORIGIN);
}

Term place_number(State *state, const Place *place, const Value *value) {
    return value_exact(state, value, place->type.is_signed && value->type.bits > 1);
}

Term extent_bytes(State *state, const Conjecture *extent, const Value *values) {
    Term count =
        extent->other ? place_number(state, extent->other, &values[extent->other->index]) : term_constant(0);
    return term_times(&state->numbers, term_plus(count, extent->count), extent->element_size);
}

static void assume_range(State *state, const Conjecture *range, Term term) {
    Origin by_writer = origin_here(&state->world->symbols, EVIDENCE_OPERATION);
    Bounds bounds = {.range = range->range,
                     .low = range->has_grown_down ? by_writer : NO_ORIGIN,
                     .high = range->has_grown_up ? by_writer : NO_ORIGIN};
    bounds.range = range_meet(bounds.range, range_of_type(66, true));
    assume_within(&state->numbers, term, &bounds);
    rely_on(state, range);
}

static bool is_implied(const Place *place, const Conjecture *order) {
    for (size_t i = 0; i < place->orders.count; i++) {
        const Conjecture *other = place->orders.items[i];
        if (is_alive(other) && other->other == order->other && other->range.high < order->range.high &&
            (other->is_stated || !order->is_stated))
            return true;
    }
    return false;
}

static void assume_number(State *state, const PlacedValues *all, const Place *place) {
    if (!is_alive(place->range) && !place->orders.count)
        return;
    Term term = place_number(state, place, &all->values[place->index]);
    if (is_alive(place->range))
        assume_range(state, place->range, term);
    for (size_t i = 0; i < place->orders.count; i++) {
        const Conjecture *order = place->orders.items[i];
        if (!is_alive(order) || is_implied(place, order))
            continue;
        Term other = place_number(state, order->other, &all->values[order->other->index]);
        assume_quietly(&state->numbers, term, term_plus(other, order->range.high));
        rely_on(state, order);
    }
}

void room_set_extent(State *state, Room *room, const Value *pointer, const Conjecture *extent) {
    Term bytes = term_constant((Integer)extent->count * extent->element_size);
    room->size = support_of(state, extent);

    if (extent->form == EXTENT_STRING) {
        Bounds lengths = bounds_of((Range){0, largest_object(state) - 1}, NO_ORIGIN);
        bytes = term_plus(term_fresh(&state->numbers, &lengths), 1);
        room->string = room->size;
        room->is_tight = true;
    }
    room->begin = pointer->term;
    room->end = term_add(&state->numbers, pointer->term, bytes);
}

// Unless the pointer may be null with any count, the count is that of an object.
static void limit_count(State *state, const Place *place, Term bytes) {
    const Conjecture *presence = is_alive(place->filled) ? place->filled : place->presence;
    if (!is_alive(presence) || term_bounds(&state->numbers, bytes).range.high <= largest_object(state))
        return;
    assume_within(&state->numbers, bytes, &(Bounds){.range = {INTEGER_MIN, largest_object(state)}});
    rely_on(state, place->extent);
    rely_on(state, presence);
}

static void set_counted(State *state, Room *room, const PlacedValues *all, const Place *place) {
    const Value *pointer = &all->values[place->index];
    Term bytes = extent_bytes(state, place->extent, all->values);
    limit_count(state, place, bytes);
    room->begin = pointer->term;
    room->end = term_add(&state->numbers, pointer->term, bytes);
    room->size = support_of(state, place->extent);
    room->filled = support_of(state, place->filled);
    // Outside callers pass null for an empty buffer.
    if (room->filled && is_alive(place->presence) && place->routine && place->routine->is_visible &&
        !place->presence->is_stated && !place->presence->is_asserted && !place->presence->is_guarantee)
        room->presence = NULL;
    room->string = NULL;
    room->is_tight = true;
}

static const Place *span_above(const Place *place) {
    return has_form(place->extent, EXTENT_SPAN) && !place->extent->is_guarantee ? place->extent->other : NULL;
}

static const Place *span_below(const PlacedValues *all, const Place *place) {
    for (uint32_t i = 0; i < all->count; i++)
        if (span_above(all->places[i]) == place)
            return all->places[i];
    return NULL;
}

static void set_span(State *state, Room *room, const PlacedValues *all, const Place *place) {
    const Place *lowest = place, *highest = place;
    while (span_below(all, lowest))
        lowest = span_below(all, lowest);
    while (span_above(highest))
        highest = span_above(highest);
    room->size = room->filled = state->world->no_targets;
    for (const Place *link = lowest; link != highest; link = span_above(link)) {
        support_add(state->world, &room->size, support_of(state, link->extent));
        rely_on(state, link->extent);
        assume_quietly(&state->numbers, all->values[link->index].term,
                       all->values[span_above(link)->index].term);
        room->filled = room->filled && is_alive(link->filled)
                           ? targets_union(state->world, room->filled, support_of(state, link->filled))
                           : NULL;
    }
    room->begin = all->values[lowest->index].term;
    room->end = all->values[highest->index].term;
    room->string = NULL;
    room->is_tight = true;
}

// Where the files disagree on what a member points to, only a verified extent tells.
static RecordId record_at(const Place *place) {
    bool is_cast = is_alive(place->extent) && place->extent->record != place->type.record &&
                   place->subject.kind != SUBJECT_RESULT;
    if (is_cast)
        return place->extent->record;
    return place->is_opaque && !is_alive(place->extent) ? 0 : place->type.record;
}

static void assume_pointer(State *state, const PlacedValues *all, const Place *place, bool is_new) {
    Value *pointer = &all->values[place->index];
    bool is_related = has_form(place->extent, EXTENT_COUNTED) || span_above(place) || span_below(all, place);
    if (!is_related && (!is_new || !targets_have_unknown(pointer->targets)))
        return;
    Room room = pointer->room
                    ? *pointer->room
                    : (Room){.sources = support_with(state->world, place->id), .record = record_at(place)};
    if (is_alive(place->presence))
        room.presence = support_of(state, place->presence);
    if (has_form(place->extent, EXTENT_COUNTED))
        set_counted(state, &room, all, place);
    else if (is_related)
        set_span(state, &room, all, place);
    else if (is_alive(place->extent))
        room_set_extent(state, &room, pointer, place->extent);
    if (is_new && place->subject.kind == SUBJECT_PARAMETER && term_equal(pointer->term, term_constant(0)))
        room.entry_place = place->id;
    pointer->room = arena_copy(state_arena(state), &room, sizeof room);
}

void assume_place(State *state, const PlacedValues *all, uint32_t index, bool is_new) {
    const Place *place = all->places[index];
    const Value *value = &all->values[index];
    if (place_is_pointer(place) && value->type.kind == TYPE_POINTER)
        assume_pointer(state, all, place, is_new);
    if (!place_is_integer(place) || value->type.kind != TYPE_INTEGER)
        return;
    assume_number(state, all, place);
    ModularRun *run = run_of(state);
    if (is_new && !place->routine && value->term.symbol)
        run->recent[run->recent_count++ % MOST_RECENT_NUMBERS] =
            (PlacedNumber){all->places[index], value->term};
}

uint32_t span_mask(const PlacedValues *all) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < all->count && i < 32; i++)
        if (span_above(all->places[i]) || span_below(all, all->places[i]))
            mask |= 1U << i;
    return mask;
}

// Each offset is a number of whole elements, as the lowest pointer's own is 0.
static void place_in_span(State *state, const PlacedValues *all, const Place *place, Value pointer,
                          bool is_only_branch) {
    uint32_t below_count = 0;
    for (uint32_t i = 0; i < all->count; i++)
        below_count += span_above(all->places[i]) == place;
    int64_t unit = element_size_of(place);
    Bounds elements =
        bounds_of((Range){0, below_count || !is_only_branch ? largest_object(state) / unit : 0}, NO_ORIGIN);
    pointer.term = term_times(&state->numbers, term_fresh(&state->numbers, &elements), unit);
    all->values[place->index] = pointer;
    for (uint32_t i = 0; i < all->count; i++)
        if (span_above(all->places[i]) == place)
            place_in_span(state, all, all->places[i], pointer, is_only_branch && below_count == 1);
}

void assume_spans(State *state, const PlacedValues *all) {
    for (uint32_t i = 0; i < all->count; i++)
        if (!span_above(all->places[i]) && span_below(all, all->places[i]))
            place_in_span(state, all, all->places[i],
                          value_arbitrary(state, type_of_pointer(state->world), NO_ORIGIN), true);
}

void refute_contradiction(const State *state, const PlacedValues *all) {
    for (uint32_t i = 0; i < all->count; i++) {
        const Place *place = all->places[i];
        refute(run_of(state), place->range);
        for (size_t j = 0; j < place->orders.count; j++)
            if (place->routine || place->orders.items[j]->range.high < 0)
                refute(run_of(state), place->orders.items[j]);
    }
}
