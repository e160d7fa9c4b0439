#include "plugin/engine/interfaces/run/demands.h"

#include "plugin/engine/interfaces/model/names.h"
#include "plugin/engine/interfaces/run/assume.h"
#include "plugin/state/numbers/machine.h"
#include "plugin/state/numbers/merge.h"
#include "plugin/state/numbers/prove.h"

#include <string.h>

enum { NEAR_MISS = 16, LARGEST_FIXED = 1 << 16, LONGEST_DISTANCE = 1 << 12, CHOICE_DEPTH = 3 };

static bool is_parameter(const Place *place) {
    return place->subject.kind == SUBJECT_PARAMETER && !place->subject.hop_count;
}

static Conjecture extent_proposal(Place *place, ExtentForm form, int64_t element_size) {
    bool is_declared = element_size == place->type.pointee_size && element_size > 1;
    return (Conjecture){.kind = CONJECTURE_EXTENT,
                        .place = place,
                        .form = form,
                        .element_size = element_size,
                        .element_name = is_declared ? place->type.pointee_name : NULL,
                        .record = is_declared ? place->type.record : 0};
}

static void demand_string(ModularRun *run, Place *place, DemandWeight weight) {
    Conjecture string = extent_proposal(place, EXTENT_STRING, 1);
    string.is_on_trial = weight == WEIGHT_CHARACTERS;
    // If a writer does not keep it as an invariant, no caller can be asked to.
    if (place->type.points_to_character && !place->member)
        demand(run, &string, weight);
}

// A struct may be taken for one that starts with it, and an untyped pointer for any.
static void demand_cast(ModularRun *run, Place *place, RecordId id) {
    const Layouts *layouts = run->model->layouts;
    const Record *record = &layouts->records[id];
    // An untyped result is of a different type at each call.
    if (place->subject.kind == SUBJECT_RESULT && !place->type.pointee_size)
        return;
    bool is_opaque = !place->type.pointee_size || (place->member ? place->member : place)->is_opaque;
    if (!is_opaque &&
        !(place->type.record && path_to_embedded(layouts, id, 0, place->type.record, &(MemberPath){0})))
        return;
    Conjecture cast = extent_proposal(place, EXTENT_FIXED, record->size);
    cast.count = 1;
    cast.record = id;
    cast.element_name = record->name;
    demand(run, &cast, WEIGHT_SCANNED);
}

static unsigned weight_of_counter(State *state, const Place *place, const Place *count, Term end,
                                  Term bytes) {
    const Numbers *numbers = &state->numbers;
    Integer excess = prove_at_most(numbers, (Term[]){end, term_negate(bytes)}, 2).range.high;
    Integer apart =
        range_add(term_bounds(numbers, end).range, range_negate(term_bounds(numbers, bytes).range)).high;
    bool is_tied = excess < apart, is_named = name_suggests_count(count->name);
    bool is_next = count->index == place->index + 1 || names_share_stem(place->name, count->name);
    if (excess <= 0 && (is_tied || (is_named && is_next)))
        return WEIGHT_PROVED + is_named + is_next;
    if (excess <= 0 && is_named)
        return WEIGHT_NEIGHBOUR;
    if (is_named && is_tied && excess <= NEAR_MISS * element_size_of(place))
        return WEIGHT_NEAR_MISS;
    bool is_buffer = !place->type.record && (place->type.pointee_size <= 1 || !term_is_constant(end));
    return is_named && is_next && is_buffer ? WEIGHT_NEIGHBOUR : 0;
}

static void demand_counted(ModularRun *run, State *state, Place *place, Term end) {
    for (uint32_t i = 0; i < run->routine->parameter_count; i++) {
        Place *count = run->routine->places[i];
        if (!place_is_integer(count) || run->entry[i].type.bits < 8)
            continue;
        Term number = place_number(state, count, &run->entry[i]);
        int64_t unit = element_size_of(place);
        if (end.symbol && weight_of_counter(state, place, count, end, number) >= WEIGHT_PROVED)
            unit = 1;
        Conjecture counted = extent_proposal(place, EXTENT_COUNTED, unit);
        counted.other = count;
        unsigned weight =
            weight_of_counter(state, place, count, end, term_times(&state->numbers, number, unit));
        counted.is_on_trial = weight < WEIGHT_PROVED;
        if (weight)
            demand(run, &counted, weight);
    }
}

// The bound must be the code's own, and not that of a type or of the data.
static void demand_fixed(ModularRun *run, const State *state, Place *place, Term end) {
    Bounds ends = term_bounds(&state->numbers, end);
    if (!origin_is_evidence(ends.high) || ends.high.evidence == EVIDENCE_INPUT ||
        ends.range.high > LARGEST_FIXED)
        return;
    Conjecture fixed = extent_proposal(place, EXTENT_FIXED, element_size_of(place));
    fixed.count = (int64_t)integer_ceiling_divide(ends.range.high, fixed.element_size);
    demand(run, &fixed, WEIGHT_FIXED);
}

static void demand_bytes(ModularRun *run, State *state, Place *place, const Value *pointer, Term length) {
    Term end = term_add(&state->numbers, pointer->term, length);
    bool is_character = term_equal(length, term_constant(1)) && !run->wanted;
    if (place->has_header)
        return;
    if (is_parameter(place)) {
        demand_counted(run, state, place, end);
        bool is_text = place->type.points_to_const && place->type.pointee_name &&
                       strcmp(place->type.pointee_name, "char") == 0;
        if (is_character && is_text && !term_equal(pointer->term, term_constant(0)))
            demand_string(run, place, WEIGHT_CHARACTERS);
    }
    if (is_character && place->is_scanned && (is_parameter(place) || !place->is_advanced))
        demand_string(run, place, WEIGHT_SCANNED);

    if (!place->type.record &&
        (is_parameter(place) || (!place->routine && place->writers.count && !place->is_advanced)))
        demand_fixed(run, state, place, end);
}

void demand_extent(State *state, const Value *pointer, const Term *length) {
    ModularRun *run = run_of(state);
    const Room *room = pointer->room;
    if (!run->wants_demands || !room->sources)
        return;
    bool is_before = term_is_constant(pointer->term) && pointer->term.offset < 0;
    for (uint32_t i = 0; i < room->sources->count && !is_before; i++) {
        Place *place = run->model->places.items[room->sources->items[i]];
        if (!length)
            demand_string(run, place, WEIGHT_STRING);
        else if (run->cast && run->cast != place->type.record)
            demand_cast(run, place, run->cast);
        else
            demand_bytes(run, state, place, pointer, *length);
    }
    if (!length)
        return;
    if (room->size && term_is_constant(room->begin) && !pointer->field)
        demand_range(state, pointer->term, (Range){room->begin.offset, INTEGER_MAX}, NULL);
    // A negative length is a huge one.
    demand_range(state, *length, (Range){0, LARGEST_OFFSET}, NULL);
}

static Place *only_parameter(const ModularRun *run, const Value *pointer) {
    const Support *sources = pointer->room ? pointer->room->sources : NULL;
    Place *place = sources && sources->count == 1 ? run->model->places.items[sources->items[0]] : NULL;
    return place && is_parameter(place) ? place : NULL;
}

void demand_span(State *state, const Value *pointer, const Value *end) {
    ModularRun *run = run_of(state);
    Place *lower = only_parameter(run, pointer), *upper = only_parameter(run, end);
    if (!lower || !upper || lower == upper || element_size_of(lower) != element_size_of(upper))
        return;
    Conjecture span = extent_proposal(lower, EXTENT_SPAN, element_size_of(lower));
    span.other = upper;
    demand(run, &span, WEIGHT_PROVED);
}

static void demand_bound(State *state, PlacedNumber number, Term term, Range allowed) {
    const Symbols *symbols = &state->world->symbols;
    if (term.symbol != number.term.symbol && !symbol_at(symbols, number.term.symbol)->is_related)
        return;
    Range distance = difference_bounds(&state->numbers, term, number.term).range, range = RANGE_ALL;
    Range near = {-LONGEST_DISTANCE, LONGEST_DISTANCE}, now = term_bounds(&state->numbers, number.term).range;
    if (allowed.low != INTEGER_MIN && range_contains(near, distance.low) &&
        now.low < allowed.low - distance.low)
        range.low = allowed.low - distance.low;
    if (allowed.high <= LARGEST_OFFSET / 2 && range_contains(near, distance.high) &&
        now.high > allowed.high - distance.high)
        range.high = allowed.high - distance.high;
    // A bound that rules out the smallest numbers would only keep the code from running.
    if (!range_equal(range, RANGE_ALL) && range.low <= 1 && range.high >= 1)
        demand(run_of(state), &(Conjecture){.kind = CONJECTURE_RANGE, .place = number.place, .range = range},
               WEIGHT_PROVED);
}

// Only the ends that the term may exceed.
static Range missed_ends(Range values, Range allowed) {
    return (Range){values.low < allowed.low ? allowed.low : INTEGER_MIN,
                   values.high > allowed.high ? allowed.high : INTEGER_MAX};
}

static Range unscale_ends(Range ends, Term term) {
    return (Range){
        ends.low == INTEGER_MIN ? INTEGER_MIN : integer_ceiling_divide(ends.low - term.offset, term.scale),
        ends.high == INTEGER_MAX ? INTEGER_MAX : integer_floor_divide(ends.high - term.offset, term.scale)};
}

static void demand_range_within(State *state, Term term, Range allowed, const Place *except, unsigned depth) {
    ModularRun *run = run_of(state);
    Range ends = missed_ends(term_bounds(&state->numbers, term).range, allowed);
    if (!term.symbol || term.scale <= 0 || range_equal(ends, RANGE_ALL))
        return;
    ends = unscale_ends(ends, term);
    const Symbol *symbol = symbol_at(&state->world->symbols, term.symbol);
    for (int side = LEFT; depth > 0 && symbol->kind == SYMBOL_CHOICE && side < SIDE_COUNT; side++) {
        const Choice *choice = symbol->definition;
        if (!range_includes(ends, choice->bounds[side].range))
            demand_range_within(state, choice->terms[side], ends, except, depth - 1);
    }
    if (depth > 0 && symbol->kind == SYMBOL_VIEW)
        demand_range_within(state, ((const Computation *)symbol->definition)->a, (Range){0, ends.high},
                            except, depth - 1);
    for (uint32_t i = 0; i < run->routine->parameter_count; i++)
        if (place_is_integer(run->routine->places[i]) && run->entry[i].term.symbol)
            demand_bound(state, (PlacedNumber){run->routine->places[i], run->entry[i].term},
                         term_of(term.symbol), ends);
    for (uint32_t i = 0; i < run->recent_count && i < MOST_RECENT_NUMBERS; i++)
        if (run->recent[i].place != except)
            demand_bound(state, run->recent[i], term_of(term.symbol), ends);
}

void demand_range(State *state, Term term, Range allowed, const Place *except) {
    demand_range_within(state, term, allowed, except, CHOICE_DEPTH);
}

static void demand_asserted_orders(ModularRun *run, State *state, Place *place, Term term) {
    for (uint32_t i = 0; i < run->routine->parameter_count && !place->orders.count; i++) {
        Place *other = run->routine->places[i];
        if (other == place || !place_is_integer(other))
            continue;
        Term bound = run->entry[i].term;
        Integer most = difference_bounds(&state->numbers, term, bound).range.high;
        Integer apart =
            term_bounds(&state->numbers, term).range.high - term_bounds(&state->numbers, bound).range.low;
        if (most < apart && most <= LONGEST_DISTANCE)
            demand(run,
                   &(Conjecture){.kind = CONJECTURE_ORDER,
                                 .place = place,
                                 .other = other,
                                 .range = {INTEGER_MIN, most},
                                 .is_asserted = true},
                   WEIGHT_PROVED);
    }
}

void demand_asserted(State *state) {
    ModularRun *run = run_of(state);
    for (uint32_t i = 0; i < run->routine->parameter_count; i++) {
        Place *place = run->routine->places[i];
        const Value *value = &run->entry[i];
        if (place_is_pointer(place) && term_bounds(&state->numbers, pointer_presence(value)).range.low == 1)
            demand(run, &(Conjecture){.kind = CONJECTURE_PRESENT, .place = place, .is_asserted = true},
                   WEIGHT_PROVED);
        if (!place_is_integer(place) || !value->term.symbol)
            continue;
        Bounds now = term_bounds(&state->numbers, value->term);
        Range range = {origin_is_evidence(now.low) ? now.range.low : INTEGER_MIN,
                       origin_is_evidence(now.high) ? now.range.high : INTEGER_MAX};
        if (range.high != INTEGER_MAX && now.range.low == 0)
            range.low = 0;
        if (!place->range && !range_equal(range, RANGE_ALL))
            demand(
                run,
                &(Conjecture){.kind = CONJECTURE_RANGE, .place = place, .range = range, .is_asserted = true},
                WEIGHT_PROVED);
        demand_asserted_orders(run, state, place, value->term);
    }
}
