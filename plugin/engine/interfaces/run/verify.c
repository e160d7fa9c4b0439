#include "plugin/engine/interfaces/run/verify.h"

#include "plugin/engine/checks/checks.h"
#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/state/memory/identity.h"
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/prove.h"

enum { LARGEST_GROWTH = 1 << 16 };

#define UNPROVED ((Alarm){.verdict = VERDICT_UNPROVED})

// False if the pointer is null.
static bool assume_present(State *state, const Value *pointer) {
    if (pointer_is_null(state, pointer))
        return false;
    state->world->symbols.recovered_count = 0;
    assume_not_zero(&state->numbers, pointer_presence(pointer));
    merge_restore_memory(state);
    return state_is_reachable(state);
}

static bool assume_not_empty(State *state, Term bytes) {
    assume_quietly(&state->numbers, term_constant(1), bytes);
    return state_is_reachable(state);
}

// False if the two are not known to be in order within one object.
static bool span_bytes(State *state, const Value *pointer, const Value *end, int64_t unit, Term *bytes) {
    if (end->type.kind != TYPE_POINTER || !pointers_are_in_one_object(state, pointer, end))
        return false;
    *bytes = term_add(&state->numbers, end->term, term_negate(pointer->term));
    Term elements;
    return prove_at_most(&state->numbers, (Term[]){pointer->term, term_negate(end->term)}, 2).range.high <=
               0 &&
           term_divide_exactly(*bytes, unit, &elements);
}

static Alarm verify_span(State *state, const Conjecture *span, const Value *pointer, const Value *end) {
    Term bytes;
    // A result may be null by itself; the two ends of any other span are null together.
    if (span->is_guarantee && !assume_present(state, pointer))
        return PROVED;
    if (end->type.kind == TYPE_POINTER && pointer_is_null(state, pointer) && pointer_is_null(state, end) &&
        term_equal(pointer->term, end->term))
        return PROVED;
    Value resolved = pointer_resolved(&state->numbers, pointer);
    if (!span_bytes(state, &resolved, end, element_size_of(span->place), &bytes)) {
        demand_span(state, pointer, end);
        return UNPROVED;
    }
    return assume_present(state, &resolved) && assume_not_empty(state, bytes)
               ? check_bounds(state, &resolved, bytes)
               : PROVED;
}

static Alarm verify_extent(State *state, const Conjecture *extent, const Value *pointer,
                           const Value *values) {
    if (extent->form == EXTENT_SPAN)
        return verify_span(state, extent, pointer, &values[extent->other->index]);
    if (!assume_present(state, pointer))
        return PROVED;
    Term bytes;
    if (extent->form == EXTENT_STRING)
        return check_string(state, pointer, 1, NULL, &bytes);
    if (extent->form == EXTENT_FIXED && extent->count == 1 && term_equal(pointer->term, term_constant(0)))
        run_of(state)->cast = extent->record;
    bytes = extent_bytes(state, extent, values);
    return assume_not_empty(state, bytes) ? check_bounds(state, pointer, bytes) : PROVED;
}

static Alarm verify_filled(State *state, const Conjecture *extent, const Value *pointer,
                           const Value *values) {
    Term bytes;
    if (term_bounds(&state->numbers, pointer_presence(pointer)).range.low == 1)
        return PROVED;
    if (extent->form == EXTENT_COUNTED)
        bytes = extent_bytes(state, extent, values);
    else if (!span_bytes(state, pointer, &values[extent->other->index], 1, &bytes))
        return UNPROVED;
    state->world->reliance.needs_numbers = true;
    return assume_not_empty(state, bytes) ? check_presence(state, pointer, bytes) : PROVED;
}

// Where a counter may end: at a constant that its function compares with, or at a mask.
static Integer next_stop(const State *state, Integer value) {
    const ModularRun *run = run_of(state);
    Integer stop = 1;
    while (stop < value)
        stop = (2 * stop) + 1;
    const Survey *survey =
        run->routine->function ? &function_info(run->analyzer, run->routine->function)->survey : &(Survey){0};
    for (size_t i = 0; i < survey->constant_count; i++)
        if (survey->constants[i] >= value)
            return survey->constants[i];
    return stop;
}

// A writer that goes only a little further shows the member's real range.
static void demand_for_range(State *state, const Conjecture *conjecture, Term term, Range values) {
    Range hull = range_join(conjecture->range, values);
    bool is_near =
        (hull.low == conjecture->range.low || hull.low >= conjecture->range.low - LARGEST_GROWTH) &&
        (hull.high == conjecture->range.high || hull.high <= conjecture->range.high + LARGEST_GROWTH);
    Range type = range_of_type((unsigned)conjecture->place->type.size * 8, conjecture->place->type.is_signed);
    bool is_bounded = (hull.low == conjecture->range.low || hull.low > type.low) &&
                      (hull.high == conjecture->range.high || hull.high < type.high);
    if (is_near && is_bounded && !conjecture->place->routine && !conjecture->is_stated) {
        hull.high = conjecture->has_grown_up && hull.high == conjecture->range.high + 1
                        ? next_stop(state, hull.high)
                        : hull.high;
        Conjecture grown = {.kind = CONJECTURE_RANGE,
                            .place = conjecture->place,
                            .range = hull,
                            .has_grown_down = conjecture->has_grown_down || hull.low < conjecture->range.low,
                            .has_grown_up = conjecture->has_grown_up || hull.high > conjecture->range.high};
        demand(run_of(state), &grown, WEIGHT_PROVED + 1);
    } else {
        demand_range(state, term, conjecture->range, conjecture->place);
    }
}

static Alarm verify_range(State *state, const Conjecture *conjecture, const Value *value) {
    Term term = place_number(state, conjecture->place, value);
    Range values = term_bounds(&state->numbers, term).range;
    if (range_includes(conjecture->range, values))
        return PROVED;
    demand_for_range(state, conjecture, term, values);
    return UNPROVED;
}

static Alarm verify_order(State *state, const Conjecture *order, const Value *value, const Value *values) {
    Term terms[] = {term_plus(place_number(state, order->place, value), -order->range.high),
                    term_negate(place_number(state, order->other, &values[order->other->index]))};
    return prove_at_most(&state->numbers, terms, 2).range.high <= 0 ? PROVED : UNPROVED;
}

static Alarm judge_conjecture(State *state, const Conjecture *conjecture, const Value *value,
                              const Value *values) {
    if (value->type.kind != (place_is_pointer(conjecture->place) ? TYPE_POINTER : TYPE_INTEGER))
        return UNPROVED;
    switch (conjecture->kind) {
    case CONJECTURE_PRESENT:
        return check_presence(state, value, term_constant(1));
    case CONJECTURE_FILLED:
        return verify_filled(state, conjecture->place->extent, value, values);
    case CONJECTURE_EXTENT:
        return verify_extent(state, conjecture, value, values);
    case CONJECTURE_RANGE:
        return verify_range(state, conjecture, value);
    case CONJECTURE_ORDER:
        return verify_order(state, conjecture, value, values);
    case CONJECTURE_CALLS:
    case CONJECTURE_SEPARATE:
        break;
    }
    return PROVED;
}

static Rule rule_of(const Conjecture *conjecture) {
    if (conjecture->kind == CONJECTURE_EXTENT)
        return RULE_OUT_OF_BOUNDS;
    return conjecture->kind <= CONJECTURE_FILLED ? RULE_NULL_DEREFERENCE : RULE_ASSERTION;
}

// A caller that plainly does otherwise shows a guess to be wrong. One that ignores a failed allocation, or
// passes a count that is too large, has a fault of its own.
static bool is_refuted_by(const Conjecture *conjecture, const Alarm *alarm) {
    if (alarm->verdict < VERDICT_WARNING)
        return false;
    if (conjecture->kind == CONJECTURE_EXTENT)
        return !conjecture->other && !(conjecture->is_default && conjecture->record);
    return alarm->origin.evidence != EVIDENCE_LIBRARY;
}

// A guessed size that a call may miss is too weak a ground for a warning.
static Verdict verdict_of_duty(const Conjecture *conjecture, const Alarm *alarm) {
    bool is_guess = conjecture->kind == CONJECTURE_EXTENT && !conjecture->is_stated &&
                    alarm->origin.evidence != EVIDENCE_INPUT;
    return alarm->verdict == VERDICT_WARNING && is_guess ? VERDICT_UNPROVED : alarm->verdict;
}

Testimony verify(const State *state, Conjecture *conjecture, const Value *value, const Value *values) {
    ModularRun *run = run_of(state);
    World *world = state->world;
    Reliance outer = world->reliance;
    bool wanted_demands = run->wants_demands;
    RecordId cast = run->cast;
    forget_reliance(world);
    run->wanted = conjecture;
    run->cast = 0;
    run->wants_demands = !conjecture->is_default || conjecture->is_mentioned;
    State trial = *state;
    Alarm alarm = judge_conjecture(&trial, conjecture, value, values);
    Testimony duty = {.kind = TESTIMONY_DUTY,
                      .site = world->symbols.site,
                      .rule = rule_of(conjecture),
                      .verdict = verdict_of_duty(conjecture, &alarm),
                      .conjecture = conjecture,
                      .support = conjecture->kind == CONJECTURE_EXTENT ? world->reliance.size
                                                                       : world->reliance.presence,
                      .sources = value->room ? value->room->sources : NULL,
                      .needs_numbers = world->reliance.needs_numbers || conjecture->kind >= CONJECTURE_RANGE,
                      .is_refutation = is_refuted_by(conjecture, &alarm)};

    if (alarm.verdict == VERDICT_PROVED && value->room && value->room->string &&
        conjecture->form == EXTENT_STRING)
        run->found_use_for_string = true;
    outer.facts = world->reliance.facts;
    world->reliance = outer;
    run->wanted = NULL;
    run->cast = cast;
    run->wants_demands = wanted_demands;
    return duty;
}

void verify_duty(const State *state, Conjecture *conjecture, const Value *value, const Value *values) {
    if (!is_alive(conjecture) || !state_is_reachable(state))
        return;
    Testimony duty = verify(state, conjecture, value, values);
    testify(run_of(state), &duty);
}

void verify_place(const State *state, const Place *place, const Value *value, const Value *values,
                  ConjectureFilter *filter) {
    Conjecture *own[] = {place->presence, place->extent, place->filled, place->range};
    for (size_t i = 0; i < COUNT_OF(own) + place->orders.count; i++) {
        Conjecture *conjecture = i < COUNT_OF(own) ? own[i] : place->orders.items[i - COUNT_OF(own)];
        if (is_alive(conjecture) && filter(conjecture))
            verify_duty(state, conjecture, value, values);
    }
}

bool is_deferred(const Conjecture *conjecture) {
    if (conjecture->kind == CONJECTURE_PRESENT)
        return conjecture->is_stated;
    return conjecture->kind != CONJECTURE_EXTENT || conjecture->form != EXTENT_FIXED;
}
