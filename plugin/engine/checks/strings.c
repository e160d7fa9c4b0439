// The check that a string ends within its object.
#include "plugin/state/memory/strings.h"
#include "plugin/engine/checks/checks.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/observer.h"
#include "plugin/state/numbers/assume.h"

static Term length_of(State *state, const StringFacts *facts) {
    if (facts->is_exact)
        return facts->most;
    Numbers before = state->numbers;
    Term length = term_fresh(&state->numbers, &facts->lengths);
    if (facts->has_most)
        assume_at_most(&state->numbers, length, facts->most, term_bounds(&state->numbers, facts->most).high);
    if (!state_is_reachable(state))
        state->numbers = before;
    return length;
}

static Alarm unterminated(const StringFacts *facts) {
    Origin origin = facts->lengths.high.evidence == EVIDENCE_INPUT ? facts->lengths.high : NO_ORIGIN;
    return (Alarm){.verdict = verdict_of(facts->ends == TRUTH_FALSE, origin),
                   .kind = ALARM_UNTERMINATED,
                   .origin = origin,
                   .object = facts->object};
}

// Judged without learning from it: the string may be shorter than the limit.
static Alarm check_up_to_limit(const State *state, const Value *pointer, unsigned unit, Term limit) {
    State trial = *state;
    return check_bounds(&trial, pointer, term_times(&trial.numbers, limit, unit));
}

static Alarm check_limited(State *state, const Value *pointer, unsigned unit, const StringFacts *facts,
                           Term limit, Term *length) {
    // Under a limit, the characters may fill the object and leave no room for a 0.
    StringFacts limited = *facts;
    limited.lengths.range.high += facts->ends != TRUTH_TRUE;
    *length = term_minimum(&state->numbers, length_of(state, &limited), limit);
    Alarm whole = check_up_to_limit(state, pointer, unit, limit);
    if (whole.verdict == VERDICT_PROVED)
        return whole;
    Alarm alarm =
        check_up_to_limit(state, pointer, unit, term_minimum(&state->numbers, limit, term_constant(1)));
    if (facts->ends != TRUTH_TRUE) {
        Alarm open = unterminated(facts);
        open.verdict = whole.verdict < open.verdict ? whole.verdict : open.verdict;
        alarm_keep_worse(&alarm, &open);
    }
    return alarm;
}

Alarm check_string(State *state, const Value *pointer, unsigned unit, const Term *limit, Term *length) {
    StringFacts facts = string_facts(state, pointer, unit);
    if (pointer->room && unit == 1 && !limit && facts.ends != TRUTH_TRUE)
        state->world->observer->after_miss(state, pointer, NULL);
    state->world->reliance.needs_numbers = true;
    Alarm alarm;
    if (limit) {
        alarm = check_limited(state, pointer, unit, &facts, *limit, length);
    } else {
        *length = length_of(state, &facts);
        alarm = check_bounds(state, pointer, term_constant(unit));
        Alarm open =
            facts.ends == TRUTH_TRUE || pointer_is_null(state, pointer) ? PROVED : unterminated(&facts);
        alarm_keep_worse(&alarm, &open);
        if (alarm.verdict <= VERDICT_UNPROVED && !facts.is_exact)
            string_note_length(state, pointer, unit, *length);
        if (alarm.verdict <= VERDICT_UNPROVED)
            extent_learn(state, pointer, term_times(&state->numbers, term_plus(*length, 1), unit));
    }
    const Field *field = pointer->field;
    Term end[] = {pointer->term, term_times(&state->numbers, term_plus(*length, !limit), unit),
                  field ? term_negate(term_plus(field->start, field->size)) : term_constant(0)};
    if (field && alarm.verdict == VERDICT_PROVED && sum_bounds(&state->numbers, end, 3).range.high > 0)
        alarm = (Alarm){
            .verdict = VERDICT_UNPROVED, .kind = ALARM_UNTERMINATED, .text = field->name ? field->name : ""};
    return alarm;
}
