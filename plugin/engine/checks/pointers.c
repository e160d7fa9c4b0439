// The checks on pointers.
#include "plugin/engine/checks/checks.h"
#include "plugin/state/memory/block.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/linker.h"
#include "plugin/state/memory/observer.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"
#include "plugin/state/numbers/prove.h"

enum { SMALL_SPREAD = 4096 };

static bool are_tied(const Numbers *numbers, Term a, Term b) {
    if (term_is_constant(a))
        return false;
    Range alone = range_add(symbol_bounds(numbers, a.symbol)->range,
                            range_negate(symbol_bounds(numbers, b.symbol)->range));
    Integer most = difference_bounds(numbers, term_of(a.symbol), term_of(b.symbol)).range.high;
    return most < alone.high && most <= 2;
}

// A size that varies usually does so with the offsets, in a way that the analysis does not see. That both
// can reach their bounds is then no evidence that they do at once.
static bool is_coincidence(const Numbers *numbers, const Value *pointer, Term length, Term end,
                           const Alarm *alarm) {
    const Bounds *sizes = &alarm->values[2];
    if (term_is_constant(end) || range_is_point(sizes->range) || alarm->origin.evidence == EVIDENCE_INPUT)
        return false;
    if (term_is_constant(pointer->term) && term_is_constant(length))
        return sizes->range.high - sizes->range.low > SMALL_SPREAD;
    return !are_tied(numbers, pointer->term, end) && !are_tied(numbers, length, end);
}

// Judges an access against the offsets from `begin` up to `end`.
static Alarm judge_range_of_bytes(State *state, const Value *pointer, Term length, Term begin, Term end) {
    Numbers *numbers = &state->numbers;
    Bounds deficit = prove_at_most(numbers, (Term[]){begin, term_negate(pointer->term)}, 2);
    Bounds excess = prove_at_most(numbers, (Term[]){pointer->term, length, term_negate(end)}, 3);
    if (term_is_constant(length))
        thresholds_offer_at_most(numbers, term_plus(pointer->term, length.offset), end,
                                 (Origin){EVIDENCE_WIDENED, 0});
    if (deficit.range.high <= 0 && excess.range.high <= 0)
        return PROVED;
    Alarm alarm = {.values = {difference_bounds(numbers, pointer->term, begin), term_bounds(numbers, length),
                              difference_bounds(numbers, end, begin)},
                   .verdict = VERDICT_PROVED};
    bool is_made = alarm.values[1].range.low > 0;
    const Bounds *overshoots[] = {&excess, &deficit};
    for (size_t i = 0; i < COUNT_OF(overshoots); i++) {
        Verdict verdict = verdict_of(is_made && overshoots[i]->range.low > 0, overshoots[i]->high);
        if (overshoots[i]->range.high > 0 && verdict > alarm.verdict) {
            alarm.verdict = verdict;
            alarm.kind = i == 0 ? ALARM_PAST_OBJECT : ALARM_BEFORE_OBJECT;
            alarm.origin = overshoots[i]->high;
        }
    }
    if (alarm.verdict == VERDICT_WARNING && alarm.kind == ALARM_PAST_OBJECT &&
        is_coincidence(numbers, pointer, length, end, &alarm))
        alarm.verdict = VERDICT_UNPROVED;
    return alarm;
}

static Alarm judge_target(State *state, const Value *pointer, Term length, ObjectId object) {
    const Block *block = block_of(state, object);
    if (block && block->size) {
        Alarm alarm =
            judge_range_of_bytes(state, pointer, length, term_constant(0), stored_term(state, block->size));
        alarm.object = object;
        if (alarm.verdict == VERDICT_PROVED ||
            !may_be_linker_symbol(object_at(state->world, object)->declared))
            return alarm;
    }
    return (Alarm){
        .values = {term_bounds(&state->numbers, pointer->term), term_bounds(&state->numbers, length)},
        .verdict = VERDICT_UNPROVED,
        .kind = ALARM_UNKNOWN_OBJECT,
        .object = object};
}

static Alarm judge_targets(State *state, const Value *pointer, Term length) {
    Alarm worst = PROVED;
    Verdict best = VERDICT_ERROR;
    for (uint32_t i = 0; i < pointer->targets->count; i++) {
        Alarm alarm = judge_target(state, pointer, length, pointer->targets->items[i]);
        best = alarm.verdict < best ? alarm.verdict : best;
        alarm_keep_worse(&worst, &alarm);
    }
    state_charge(state, pointer->targets->count);
    // Several targets may go with different offsets, unless the access is the same for all.
    if (best < VERDICT_WARNING && worst.verdict >= VERDICT_WARNING) {
        bool is_fixed = term_is_constant(pointer->term) && term_is_constant(length);
        worst.verdict =
            is_fixed || worst.origin.evidence == EVIDENCE_INPUT ? VERDICT_WARNING : VERDICT_UNPROVED;
    } else if (best < VERDICT_ERROR && worst.verdict == VERDICT_ERROR) {
        worst.verdict = VERDICT_WARNING;
    }
    return worst;
}

static Alarm judge_without_room(State *state, const Value *pointer, Term length) {
    const ByteRange *declared = extent_declared(state, pointer);
    Alarm alarm = declared ? judge_range_of_bytes(state, pointer, length, declared->begin, declared->end)
                           : judge_targets(state, pointer, length);
    if (declared && alarm.verdict != VERDICT_PROVED && pointer->targets->count == 1) {
        alarm.object = pointer->targets->items[0];
        // What a user declares is at least there; the object may be larger.
        if (alarm.object == UNKNOWN_OBJECT && alarm.verdict == VERDICT_ERROR)
            alarm.verdict = VERDICT_WARNING;
        if (judge_targets(state, pointer, length).verdict == VERDICT_PROVED)
            return PROVED;
    }
    if (alarm.verdict == VERDICT_PROVED || extent_covers(state, pointer, length))
        return PROVED;
    if (alarm.verdict == VERDICT_UNPROVED)
        extent_learn(state, pointer, length);
    return alarm;
}

// Addresses wrap as sizes do, so a test of `offset + i < size` bounds the access at that sum.
static bool fits_when_wrapped(State *state, const Value *pointer, Term length) {
    unsigned bits = state->world->program->pointer_bits;
    Range offsets = term_bounds(&state->numbers, pointer->term).range;
    if (offsets.low < 0 || offsets.high <= range_of_type(bits, false).high)
        return false;
    Value wrapped = *pointer;
    wrapped.term = machine_view(&state->numbers, pointer->term, bits, false);
    return judge_range_of_bytes(state, &wrapped, length, pointer->room->begin, pointer->room->end).verdict ==
           VERDICT_PROVED;
}

// The code's own tests keep the access close to the end, but not before it.
static bool is_just_past_room(const State *state, const Value *pointer, Term length, const Alarm *alarm) {
    const Room *room = pointer->room;
    if (!room->is_tight || alarm->kind != ALARM_PAST_OBJECT || alarm->values[0].range.low < 0)
        return false;
    Integer excess =
        sum_bounds(&state->numbers, (Term[]){pointer->term, length, term_negate(room->end)}, 3).range.high;
    bool is_size_tested = alarm->values[2].low.evidence == EVIDENCE_TEST && alarm->values[2].range.low > 0;
    if (term_is_constant(pointer->term) && term_is_constant(length))
        return is_size_tested && !room->string;
    return excess <= SMALL_SPREAD && (alarm->verdict >= VERDICT_WARNING || (room->string && excess == 1));
}

// An interface gives the least that is there, so no access past that is a certain fault.
static Alarm judge_room(State *state, const Value *pointer, Term length) {
    const Room *room = pointer->room;
    Reliance *reliance = &state->world->reliance;
    Alarm alarm = judge_range_of_bytes(state, pointer, length, room->begin, room->end);
    if (alarm.verdict != VERDICT_PROVED && fits_when_wrapped(state, pointer, length))
        alarm = PROVED;
    if (alarm.verdict == VERDICT_PROVED) {
        support_add(state->world, &reliance->size, room->size);
        reliance->needs_numbers |= pointer->term.symbol || length.symbol || room->end.symbol;
    } else {
        alarm.verdict =
            is_just_past_room(state, pointer, length, &alarm) ? VERDICT_WARNING : VERDICT_UNPROVED;
    }
    return alarm;
}

static Alarm judge_object(State *state, const Value *pointer, Term length) {
    if (!pointer->room)
        return judge_without_room(state, pointer, length);
    Alarm in_room =
        pointer->room->size ? judge_room(state, pointer, length) : (Alarm){.verdict = VERDICT_UNPROVED};
    if (in_room.verdict == VERDICT_PROVED)
        return in_room;
    Alarm alarm = judge_without_room(state, pointer, length);
    if (alarm.verdict == VERDICT_PROVED)
        return alarm;
    state->world->observer->after_miss(state, pointer, &length);
    if (in_room.verdict == VERDICT_WARNING)
        return in_room;
    // Its offsets may go with its room, and not with the known ones among its targets.
    if (targets_have_unknown(pointer->targets))
        alarm.verdict = VERDICT_UNPROVED;
    return alarm;
}

static bool is_not_empty(const State *state, const Value *pointer, Term length) {
    const Room *room = pointer->room;
    if (terms_are_ordered(&state->numbers, term_plus(room->begin, 1), room->end))
        return true;
    // The pointer is needed only if the length is positive.
    return terms_are_ordered(&state->numbers, room->begin, pointer->term) &&
           prove_at_most(&state->numbers, (Term[]){pointer->term, length, term_negate(room->end)}, 3)
                   .range.high <= 0;
}

// The weaker fact goes first, since callers pass null for an empty buffer.
static bool is_present_by_room(State *state, const Value *pointer, Term length) {
    const Room *room = pointer->room;
    bool is_filled = room && room->filled && is_not_empty(state, pointer, length);
    if (!is_filled && !(room && room->presence))
        return false;
    Reliance *reliance = &state->world->reliance;
    support_add(state->world, &reliance->presence, is_filled ? room->filled : room->presence);
    reliance->needs_numbers |= is_filled && room->end.symbol;
    return true;
}

// An access that starts a fixed way before the field and covers it is one of the enclosing struct.
static bool encloses_field(const State *state, const Value *pointer, Term length) {
    const Field *field = pointer->field;
    Range start = difference_bounds(&state->numbers, field->start, pointer->term).range;
    return term_is_constant(length) && range_is_point(start) && start.low > 0 &&
           start.low + field->size <= length.offset;
}

Alarm check_bounds(State *state, const Value *pointer, Term length) {
    if (pointer->type.kind != TYPE_POINTER)
        return (Alarm){.verdict = VERDICT_UNPROVED, .kind = ALARM_NOT_MODELLED};
    if (pointer_is_null(state, pointer) || term_bounds(&state->numbers, length).range.high <= 0)
        return PROVED;
    Alarm alarm = judge_object(state, pointer, length);
    const Field *field = pointer->field;
    if (field && !encloses_field(state, pointer, length)) {
        Alarm in_field =
            judge_range_of_bytes(state, pointer, length, field->start, term_plus(field->start, field->size));
        in_field.text = field->name ? field->name : "";
        if (in_field.verdict != VERDICT_PROVED && in_field.verdict >= alarm.verdict)
            return in_field;
    }
    return alarm;
}

Alarm check_presence(State *state, const Value *pointer, Term length) {
    if (pointer->type.kind != TYPE_POINTER)
        return (Alarm){.verdict = VERDICT_UNPROVED, .kind = ALARM_NOT_MODELLED};
    Bounds presence = term_bounds(&state->numbers, pointer_presence(pointer));
    Range lengths = term_bounds(&state->numbers, length).range;
    if (presence.range.low == 1 || lengths.high <= 0)
        return PROVED;
    bool is_null = presence.range.high == 0, is_made = lengths.low > 0;
    bool is_promised = !is_null && is_present_by_room(state, pointer, length);
    if (!is_null && is_made) {
        Numbers before = state->numbers;
        assume_not_zero(&state->numbers, pointer_presence(pointer));
        if (!state_is_reachable(state))
            state->numbers = before;
    }
    if (is_promised)
        return PROVED;
    // A null pointer often goes with a length of 0.
    Origin origin = is_made ? presence.low : NO_ORIGIN;
    return (Alarm){.verdict = verdict_of(is_null && is_made, origin), .kind = ALARM_NULL, .origin = origin};
}
