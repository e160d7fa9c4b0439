#include "plugin/engine/interfaces/run/guarantees.h"

#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/engine/interfaces/run/verify.h"
#include "plugin/state/memory/known_room.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/memory/remembered.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"

enum { MOST_OUTCOMES = 12, LONGEST_DISTANCE = 16, MOST_COMPARED = 8 };

static Term truth_of(const Value *value) {
    return value->type.kind == TYPE_POINTER ? pointer_presence(value) : value->term;
}

static void assume_case(State *state, const Value *result, ResultCase when) {
    if (when == WHEN_ALWAYS)
        return;
    state->world->symbols.recovered_count = 0;
    assume_comparison(&state->numbers, when == WHEN_ZERO ? COMPARE_EQ : COMPARE_NE, truth_of(result),
                      term_constant(0), result->type.kind == TYPE_POINTER ? 1 : result->type.bits);
    merge_restore_memory(state);
}

static Term number_of(State *state, const Conjecture *outcome, const Value *values) {
    const Value *value = &values[outcome->place->index];
    if (outcome->kind == CONJECTURE_PRESENT)
        return pointer_presence(value);
    if (!outcome->is_pointee)
        return place_number(state, outcome->place, value);
    int64_t size = outcome->place->type.pointee_size;
    Value pointee =
        memory_load(state, value, size, (Type){TYPE_INTEGER, (uint8_t)(8 * size), outcome->is_signed});
    return value_exact(state, &pointee, outcome->is_signed);
}

// Of the subject, or of its difference from the other.
static Range measure(State *state, const Conjecture *outcome, const Value *values) {
    Term term = number_of(state, outcome, values);
    if (!outcome->other)
        return term_bounds(&state->numbers, term).range;
    return difference_bounds(&state->numbers, term,
                             place_number(state, outcome->other, &values[outcome->other->index]))
        .range;
}

static void testify_outcome(ModularRun *run, Conjecture *outcome, bool holds) {
    testify(run, &(Testimony){.kind = TESTIMONY_DUTY,
                              .site = run->routine->function->site,
                              .rule = RULE_ASSERTION,
                              .verdict = holds ? VERDICT_PROVED : VERDICT_UNPROVED,
                              .conjecture = outcome,
                              .needs_numbers = true});
}

static bool is_covered(const Conjectures *outcomes, const Conjecture *outcome) {
    for (size_t i = 0; i < outcomes->count; i++) {
        const Conjecture *known = outcomes->items[i];
        if (!known->is_broken && known->kind == outcome->kind && known->place == outcome->place &&
            known->other == outcome->other && known->is_pointee == outcome->is_pointee &&
            (known->when == outcome->when ||
             (known->when == WHEN_ALWAYS && range_includes(outcome->range, known->range))))
            return true;
    }
    return false;
}

// `found` has the guarantees that hold so far. A new one has no id.
static void offer(State *state, Conjectures *found, const Conjecture *outcome) {
    ModularRun *run = run_of(state);
    if (is_covered(found, outcome) || found->count >= MOST_OUTCOMES ||
        run->routine->outcomes.count >= 2 * (size_t)MOST_OUTCOMES)
        return;
    Conjecture *copy = arena_copy(state_arena(state), outcome, sizeof *outcome);
    VECTOR_PUSH(state_arena(state), *found, copy);
    testify_outcome(run, copy, true);
}

// Without the ends that come from a type or from the size of objects.
static Range telling_ends(Range range, Range type) {
    Range small = range_of_type(24, true);
    return (Range){range.low > type.low && range_contains(small, range.low) ? range.low : INTEGER_MIN,
                   range.high < type.high && range_contains(small, range.high) ? range.high : INTEGER_MAX};
}

static void offer_number(State *state, Conjectures *found, Conjecture outcome, Range type) {
    const ModularRun *run = run_of(state);
    outcome.kind = CONJECTURE_RANGE;
    Range own = measure(state, &outcome, run->entry);
    outcome.range = telling_ends(own, type);
    bool is_output = outcome.is_pointee || outcome.place->subject.kind == SUBJECT_RESULT;
    if (!range_equal(outcome.range, RANGE_ALL) &&
        (outcome.is_pointee || is_output == (outcome.when == WHEN_ALWAYS)))
        offer(state, found, &outcome);
    outcome.kind = CONJECTURE_ORDER;
    for (uint32_t i = 0; is_output && i < run->routine->parameter_count && i < MOST_COMPARED; i++) {
        outcome.other = run->routine->places[i];
        if (!place_is_integer(outcome.other) || run->entry[i].type.bits == 1)
            continue;
        outcome.range = (Range){INTEGER_MIN, measure(state, &outcome, run->entry).high};
        Integer apart =
            own.high -
            term_bounds(&state->numbers, place_number(state, outcome.other, &run->entry[i])).range.low;
        if ((outcome.range.high < apart || outcome.range.high <= 0) &&
            range_contains((Range){-LONGEST_DISTANCE, LONGEST_DISTANCE}, outcome.range.high) &&
            !range_is_point(own))
            offer(state, found, &outcome);
    }
}

static void offer_outcomes(State *state, Conjectures *found, ResultCase when) {
    const ModularRun *run = run_of(state);
    for (uint32_t i = run->routine->parameter_count + 1; i-- > 0;) {
        Place *place = run->routine->places[i];
        const Value *value = &run->entry[i];
        Conjecture outcome = {.place = place, .when = when, .is_guarantee = true};
        bool is_result = i == run->routine->parameter_count;
        if (place_is_integer(place) && value->type.kind == TYPE_INTEGER &&
            (is_result ? when != WHEN_ZERO : when != WHEN_ALWAYS && place->is_tested))
            offer_number(state, found, outcome, range_of_type(value->type.bits, place->type.is_signed));
        if (is_result || place->type.kind != SOURCE_POINTER)
            continue;
        const Stored *pointee =
            !place->type.points_to_const && !place->type.record
                ? remembered_find(state, PLACE_VALUE, value, (uint32_t)place->type.pointee_size)
                : NULL;
        if (pointee && pointee->value.type.kind == TYPE_INTEGER && place->type.pointee_size <= 8 &&
            !place->type.points_to_character) {
            Conjecture left = outcome;
            left.is_pointee = true;
            left.is_signed = place->type.pointee_size < 8 && pointee->value.type.is_signed;
            offer_number(state, found, left, range_of_type(pointee->value.type.bits, left.is_signed));
        }
        outcome.kind = CONJECTURE_PRESENT;
        outcome.range = range_point(1);
        if (when != WHEN_ALWAYS && place->is_tested && measure(state, &outcome, run->entry).low == 1)
            offer(state, found, &outcome);
    }
}

static void verify_outcomes(const State *state, Conjectures *found, ResultCase when) {
    ModularRun *run = run_of(state);
    const Routine *routine = run->routine;
    State in_case = *state;
    assume_case(&in_case, &run->entry[routine->parameter_count], when);
    for (size_t i = 0; i < routine->outcomes.count; i++) {
        Conjecture *outcome = routine->outcomes.items[i];
        if (outcome->is_broken || outcome->when != when)
            continue;
        bool holds = !state_is_reachable(&in_case) ||
                     range_includes(outcome->range, measure(&in_case, outcome, run->entry));
        testify_outcome(run, outcome, holds);
        if (holds)
            VECTOR_PUSH(state_arena(state), *found, outcome);
    }
    if (state_is_reachable(&in_case) && routine->callers.count && run->model->is_guessing &&
        !routine->function->is_replaceable)
        offer_outcomes(&in_case, found, when);
}

// An allocator's result holds as many bytes or elements as one of its parameters says.
static void demand_counted_result(State state, Place *place, const Value *result) {
    ModularRun *run = run_of(&state);
    assume_case(&state, result, WHEN_NONZERO);
    Room room = result->room ? *result->room : (Room){0};
    if (!state_is_reachable(&state) || pointer_is_null(&state, result) ||
        (!room.size && !room_of_known(&state, result, &room)))
        return;
    Term bytes = term_add(&state.numbers, room.end, term_negate(result->term));
    for (uint32_t i = 0; bytes.symbol && i < run->routine->parameter_count; i++) {
        Conjecture counted = {.kind = CONJECTURE_EXTENT,
                              .place = place,
                              .other = run->routine->places[i],
                              .form = EXTENT_COUNTED};
        if (!place_is_integer(counted.other) ||
            (place->type.record && bytes.scale != place->type.pointee_size))
            continue;
        counted.element_size = bytes.scale == element_size_of(place) ? bytes.scale : 1;
        counted.element_name = counted.element_size > 1 ? place->type.pointee_name : NULL;
        Range slack =
            difference_bounds(&state.numbers, bytes, extent_bytes(&state, &counted, run->entry)).range;
        if (slack.low >= 0 && slack.high <= LONGEST_DISTANCE) {
            counted.count = range_is_point(slack) ? (int64_t)slack.low / counted.element_size : 0;
            demand(run, &counted, WEIGHT_PROVED);
        }
    }
}

// A parser's helper returns how far it has come.
static void demand_span_result(State state, Place *place, const Value *result) {
    ModularRun *run = run_of(&state);
    assume_case(&state, result, WHEN_NONZERO);
    Value resolved = pointer_resolved(&state.numbers, result);
    for (uint32_t i = 0; state_is_reachable(&state) && i < run->routine->parameter_count; i++) {
        const Conjecture *span = run->routine->places[i]->extent;
        if (has_form(span, EXTENT_SPAN) && span->element_size == element_size_of(place) &&
            pointers_share_base(&resolved, &run->entry[i])) {
            Conjecture within = {.kind = CONJECTURE_EXTENT,
                                 .place = place,
                                 .other = span->other,
                                 .form = EXTENT_SPAN,
                                 .element_size = span->element_size,
                                 .element_name = span->element_name,
                                 .record = span->record};
            demand(run, &within, WEIGHT_PROVED);
        }
    }
}

static bool is_any(const Conjecture *conjecture) {
    (void)conjecture;
    return true;
}

void guarantees_verify(State *state) {
    ModularRun *run = run_of(state);
    Place *place = result_place(run->routine);
    const Value *result = &run->entry[place->index];
    verify_place(state, place, result, run->entry, is_any);
    if (place->type.kind == SOURCE_POINTER && result->type.kind == TYPE_POINTER &&
        run->routine->callers.count && !(is_alive(place->extent) && place->extent->other)) {
        demand_counted_result(*state, place, result);
        demand_span_result(*state, place, result);
    }
    Conjectures found = {0};
    bool has_cases = (result->type.kind == TYPE_INTEGER && place_is_integer(place)) ||
                     (result->type.kind == TYPE_POINTER && place_is_pointer(place));
    for (ResultCase when = WHEN_ALWAYS; when <= (has_cases ? WHEN_NONZERO : WHEN_ALWAYS); when++)
        verify_outcomes(state, &found, when);
}

static void assume_outcomes(State *state, const Routine *callee, const Value *values, ResultCase when) {
    for (size_t i = 0; i < callee->outcomes.count && state_is_reachable(state); i++) {
        const Conjecture *outcome = callee->outcomes.items[i];
        if (outcome->is_broken || outcome->when != when)
            continue;
        Term term = number_of(state, outcome, values);
        if (outcome->other)
            assume_quietly(&state->numbers, term,
                           term_plus(place_number(state, outcome->other, &values[outcome->other->index]),
                                     outcome->range.high));
        else
            assume_within(&state->numbers, term,
                          &(Bounds){.range = range_meet(outcome->range, range_of_type(66, true))});
        rely_on(state, outcome);
    }
}

// The merge remembers both cases, and the caller's test of the result brings one back.
static void assume_cases(State *state, const Routine *callee, Value *values) {
    Value *result = &values[callee->parameter_count];
    Value results[] = {result->type.kind == TYPE_POINTER ? pointer_null(state->world)
                                                         : value_of_term(term_constant(0), result->type),
                       *result};
    Path paths[] = {{*state, &results[0], 0}, {*state, &results[1], 0}};
    for (int i = 0; i < 2; i++) {
        assume_case(&paths[i].state, result, i ? WHEN_NONZERO : WHEN_ZERO);
        assume_outcomes(&paths[i].state, callee, values, i ? WHEN_NONZERO : WHEN_ZERO);
    }
    if (result->type.kind == TYPE_POINTER) {
        // Null by the callee's word is no evidence, and the result keeps what is conjectured of its presence.
        results[0].base = symbol_create(&state->world->symbols, &(Bounds){.range = range_point(0)});
        results[0].room = result->room;
    }
    merge_paths(&(PathMerge){.value_count = 1}, &paths[0], &paths[1]);
    *state = paths[0].state;
    *result = results[0];
}

// The result is null, or else in the object of the argument that ends its span.
static void assume_span_result(State *state, const Place *place, Value *values) {
    const Conjecture *span = place->extent;
    const Value *end = &values[span->other->index];
    Bounds elements = bounds_of((Range){0, LARGEST_OFFSET / span->element_size}, NO_ORIGIN);
    Room room = {.size = support_of(state, span),
                 .end = end->term,
                 .sources = support_with(state->world, place->id),
                 .is_tight = true};
    Value results[] = {pointer_null(state->world), *end};
    Path paths[] = {{*state, &results[0], 0}, {*state, &results[1], 0}};
    Numbers *numbers = &paths[1].state.numbers;
    Term rest = term_times(numbers, term_fresh(numbers, &elements), span->element_size);
    Bounds offsets = bounds_of((Range){-LARGEST_OFFSET, 2 * LARGEST_OFFSET}, NO_ORIGIN);
    results[1].term = room.begin =
        span->element_size == 1 &&
                range_includes((Range){0, LARGEST_OFFSET}, term_bounds(numbers, end->term).range)
            ? term_fresh(numbers, &offsets)
            : term_add(numbers, end->term, term_negate(rest));
    assume_quietly(numbers, results[1].term, end->term);
    assume_not_zero(numbers, pointer_presence(end));
    results[1].room = arena_copy(state_arena(state), &room, sizeof room);
    results[0].base = symbol_create(&state->world->symbols, &(Bounds){.range = range_point(0)});
    rely_on(state, span);
    if (is_alive(place->presence)) {
        rely_on(state, place->presence);
        paths[0].state.numbers.is_reachable = false;
    }
    merge_paths(&(PathMerge){.value_count = 1}, &paths[0], &paths[1]);
    *state = paths[0].state;
    values[place->index] = results[0];
}

void guarantees_assume(State *state, const Routine *callee, Value *values) {
    if (has_form(result_place(callee)->extent, EXTENT_SPAN))
        assume_span_result(state, result_place(callee), values);
    else
        assume_place(state, &(PlacedValues){callee->places, values, callee->parameter_count + 1},
                     callee->parameter_count, true);
    bool has_cases = false;
    for (size_t i = 0; i < callee->outcomes.count; i++) {
        const Conjecture *outcome = callee->outcomes.items[i];
        has_cases |= !outcome->is_broken && outcome->when != WHEN_ALWAYS;
        // Both cases must see the same symbol.
        if (!outcome->is_broken && outcome->is_pointee)
            number_of(state, outcome, values);
    }
    assume_outcomes(state, callee, values, WHEN_ALWAYS);
    if (has_cases && state_is_reachable(state))
        assume_cases(state, callee, values);
}
