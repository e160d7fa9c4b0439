#include "plugin/engine/checks/checks.h"

#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"
#include "plugin/state/numbers/prove.h"

static bool is_hopeless(const Alarm *alarm) {
    return alarm->verdict == VERDICT_UNPROVED &&
           (alarm->kind == ALARM_UNKNOWN_OBJECT || alarm->kind == ALARM_NULL ||
            alarm->kind == ALARM_UNTERMINATED || alarm->kind == ALARM_UNKNOWN_FORMAT ||
            alarm->kind == ALARM_NOT_MODELLED || alarm->kind == ALARM_ABANDONED);
}

void check_report(Analyzer *analyzer, Rule rule, const Alarm *alarm) {
    if (analyzer->overlay) {
        analyzer->overlay->report_check(analyzer, rule, alarm);
        return;
    }
    Symbols *symbols = &analyzer->world.symbols;
    ASSERT(&symbols->assertions, symbols->site < analyzer->program->site_count && rule < RULE_COUNT);
    Entry entry = {.subject = symbols->site,
                   .kind = ENTRY_CHECK,
                   .rule = (uint8_t)rule,
                   .verdict = (uint8_t)alarm->verdict,
                   .is_hopeless = is_hopeless(alarm)};
    if (!(analyzer->settings->rules >> rule & 1) || log_has(&analyzer->log, &entry))
        return;
    // A witness may yet raise it.
    bool lists_unproved =
        analyzer->settings->least_listed <= VERDICT_UNPROVED || settings_use_solver(analyzer->settings);
    if (alarm->verdict >= VERDICT_WARNING || (alarm->verdict == VERDICT_UNPROVED && lists_unproved)) {
        Alarm *kept = arena_copy(symbols->space.arena, alarm, sizeof *alarm);
        kept->loop_test = analyzer->run->loop_test;
        entry.data = kept;
    }
    log_add(&analyzer->log, entry);
}

void alarm_keep_worse(Alarm *worst, const Alarm *other) {
    if (other->verdict > worst->verdict)
        *worst = *other;
}

// Judges `value` in `allowed`, and leaves the kind and the values to the caller.
static Alarm judge_range(const Bounds *value, Range allowed) {
    if (range_includes(allowed, value->range))
        return PROVED;
    Origin origin = origin_either(value->range.low < allowed.low ? value->low : NO_ORIGIN,
                                  value->range.high > allowed.high ? value->high : NO_ORIGIN);
    return (Alarm){.verdict = verdict_of(range_is_empty(range_meet(value->range, allowed)), origin),
                   .origin = origin};
}

// Assuming a bound that only widening exceeds would end the loop there, and hide the code after it.
static bool may_assume(const Operation *check, const Alarm *alarm) {
    return check->is_fatal && alarm->verdict == VERDICT_UNPROVED &&
           alarm->origin.evidence != EVIDENCE_WIDENED;
}

// An unsigned index that wrapped below 0 is out of bounds either way, and says more as a negative one.
static Term index_term(State *state, const Value *index, bool is_signed) {
    Term term = index->term;
    unsigned bits = index->type.bits;
    if (!is_signed && bits == state->world->program->pointer_bits && !term_is_constant(term) &&
        !machine_fit(&state->numbers, &term, bits, false) &&
        machine_fit(&state->numbers, &term, bits, true) && bits == LINEAR_BITS)
        return term;
    return value_exact(state, index, is_signed);
}

static Alarm check_index(State *state, const Operation *check, const Value *a, const Value *b) {
    Numbers *numbers = &state->numbers;
    Term index = index_term(state, a, check->is_signed), length = value_exact(state, b, false);
    Term last = term_plus(length, check->allows_end ? 0 : -1);
    Bounds values = term_bounds(numbers, index),
           excess = prove_at_most(numbers, (Term[]){index, term_negate(last)}, 2);
    thresholds_offer_at_most(numbers, index, last, (Origin){EVIDENCE_WIDENED, 0});
    if (values.range.low < 0) {
        Bounds deficit = prove_at_most(numbers, (Term[]){term_negate(index)}, 1);
        values = bounds_affine(&deficit, -1, 0);
    }
    // A mask on an index into 2^n elements is meant to keep it in bounds.
    if (excess.high.evidence == EVIDENCE_BIT_FIELD && term_is_constant(length) &&
        (length.offset & (length.offset - 1)) == 0)
        excess.high.evidence = EVIDENCE_OPERATION;
    Alarm alarm = judge_range(&excess, (Range){INTEGER_MIN, 0}),
          negative = judge_range(&values, (Range){0, INTEGER_MAX});
    alarm.kind = ALARM_INDEX_PAST_END;
    negative.kind = ALARM_INDEX_NEGATIVE;
    bool is_widened =
        alarm.origin.evidence == EVIDENCE_WIDENED || negative.origin.evidence == EVIDENCE_WIDENED;
    alarm_keep_worse(&alarm, &negative);
    if (alarm.verdict == VERDICT_PROVED)
        return alarm;
    alarm.values[0] = values;
    alarm.values[1] = term_bounds(numbers, length);
    if (may_assume(check, &alarm) && !is_widened) {
        assume_quietly(numbers, term_constant(0), index);
        assume_quietly(numbers, index, last);
    }
    return alarm;
}

static Alarm check_divisor(State *state, const Value *a) {
    Term divisor = a->term;
    if (!machine_fit(&state->numbers, &divisor, a->type.bits, type_prefers_signed(a->type)))
        divisor = machine_view(&state->numbers, divisor, a->type.bits, !type_prefers_signed(a->type));
    Bounds values = term_bounds(&state->numbers, divisor);
    if (!bounds_may_be_zero(&values))
        return PROVED;
    Origin origin = bounds_origin_of_zero(&values);
    if (!range_is_point(values.range))
        assume_not_zero(&state->numbers, divisor);
    return (Alarm){.values = {values},
                   .verdict = verdict_of(range_is_point(values.range), origin),
                   .kind = ALARM_ZERO_DIVISOR,
                   .origin = origin};
}

static Bounds bounds_of_operand(const State *state, const Value *operand, bool is_signed) {
    Bounds bounds = term_bounds(&state->numbers, operand->term);
    return bounds_in_view(&bounds, operand->type.bits, is_signed || operand->type.bits > LINEAR_BITS);
}

static Alarm judge_by_intervals(State *state, const Operation *check, const Value *a, const Value *b) {
    Truth overflows = interval_overflows(check->arithmetic, check->is_signed,
                                         machine_interval(&state->numbers, a->term, a->type.bits),
                                         machine_interval(&state->numbers, b->term, a->type.bits));
    if (overflows == TRUTH_FALSE)
        return PROVED;
    Bounds left = bounds_of_operand(state, a, check->is_signed),
           right = bounds_of_operand(state, b, check->is_signed);
    Origin origin = origin_both(check->arithmetic == ARITHMETIC_SDIV ? left.low : bounds_origin(&left),
                                bounds_origin(&right));
    return (Alarm){.values[2] = bounds_of(RANGE_ALL, NO_ORIGIN),
                   .verdict = verdict_of(overflows == TRUTH_TRUE, origin),
                   .origin = origin};
}

static Alarm check_overflow(State *state, const Operation *check, const Value *a, const Value *b) {
    Alarm alarm;
    Term exact = term_constant(0);
    Range allowed = RANGE_ALL;
    if (check->arithmetic == ARITHMETIC_SDIV || a->type.bits > LINEAR_BITS) {
        alarm = judge_by_intervals(state, check, a, b);
    } else {
        allowed = range_of_type(a->type.bits, check->is_signed);
        exact = machine_exact(&state->numbers, check->arithmetic, a->term, b->term, a->type.bits,
                              check->is_signed);
        Bounds result = term_bounds(&state->numbers, exact);
        alarm = judge_range(&result, allowed);
        alarm.values[2] = result;
    }
    if (alarm.verdict == VERDICT_PROVED)
        return alarm;
    alarm.kind = ALARM_OVERFLOW;
    alarm.values[0] = bounds_of_operand(state, a, check->is_signed);
    alarm.values[1] = bounds_of_operand(state, b, check->is_signed);
    if (check->is_fatal && alarm.verdict != VERDICT_ERROR)
        assume_checked(&state->numbers, exact, allowed);
    return alarm;
}

static Alarm check_shifted_value(const Bounds *value, const Bounds *amount, unsigned bits) {
    Alarm alarm = judge_range(value, (Range){0, INTEGER_MAX});
    alarm.kind = ALARM_SHIFT_NEGATIVE;
    Range valid = range_meet(amount->range, (Range){0, bits - 1});
    Integer largest = range_of_type(bits, true).high;
    if (!range_is_empty(valid) && value->range.high > largest >> valid.high) {
        Origin origin = origin_both(value->high, amount->high);
        alarm_keep_worse(&alarm,
                         &(Alarm){.verdict = verdict_of(value->range.low > largest >> valid.low, origin),
                                  .kind = ALARM_SHIFT_OVERFLOW,
                                  .origin = origin});
    }
    return alarm;
}

static Alarm check_shift(State *state, const Operation *check, const Value *a, const Value *b) {
    Term count = value_exact(state, b, check->is_signed);
    Bounds amount = term_bounds(&state->numbers, count),
           value = bounds_of_operand(state, a, check->checks_base);
    Range allowed = {0, a->type.bits - 1};
    Alarm alarm = judge_range(&amount, allowed);
    alarm.kind = ALARM_SHIFT_AMOUNT;
    if (may_assume(check, &alarm))
        assume_within(&state->numbers, count, &(Bounds){.range = allowed});
    if (check->checks_base) {
        Alarm shifted = check_shifted_value(&value, &amount, a->type.bits);
        alarm_keep_worse(&alarm, &shifted);
    }
    alarm.values[0] = value;
    alarm.values[1] = amount;
    return alarm;
}

// Of 128 bits unsigned, the half that an Integer can hold.
static Range range_of_target(Type target) {
    return range_of_type(target.bits == 128 && !target.is_signed ? 127 : target.bits, target.is_signed);
}

static Alarm check_conversion(State *state, const Operation *check, const Value *a) {
    Bounds value = bounds_of_operand(state, a, check->is_signed);
    if (a->type.bits > LINEAR_BITS && !check->is_signed && value.range.low < 0)
        value = bounds_of(RANGE_ALL, NO_ORIGIN);
    Alarm alarm = judge_range(&value, range_of_target(check->target));
    alarm.kind = ALARM_CONVERSION;
    alarm.values[0] = value;
    return alarm;
}

static Alarm check_float_to_integer(State *state, const Operation *check, const Value *a) {
    Bounds value = term_bounds(&state->numbers, a->term);
    Bounds truncated = {.range = real_truncate(value.real), .low = value.low, .high = value.high};
    Range allowed = range_of_target(check->target);
    // The ends of an Integer stand for all beyond them.
    allowed = range_meet(allowed, (Range){INTEGER_MIN + 1, INTEGER_MAX - 1});
    Alarm alarm = {.verdict = VERDICT_ERROR};
    if (!bounds_are_empty(&truncated))
        alarm = judge_range(&truncated, allowed);
    if (alarm.verdict == VERDICT_ERROR && check->target.bits >= 127)
        alarm.verdict = VERDICT_UNPROVED;
    if (value.real.may_be_nan)
        alarm_keep_worse(&alarm, &(Alarm){.verdict = VERDICT_UNPROVED});
    alarm.kind = ALARM_CONVERSION;
    alarm.values[0] = value;
    return alarm;
}

static Alarm judge_numbers(State *state, const Operation *check, const Value *a, const Value *b) {
    bool is_integer = a->type.kind == TYPE_INTEGER, are_integers = is_integer && b->type.kind == TYPE_INTEGER;
    if (check->variant == CHECK_INDEX && are_integers)
        return check_index(state, check, a, b);
    if (check->variant == CHECK_DIVISOR && is_integer)
        return check_divisor(state, a);
    if (check->variant == CHECK_OVERFLOW && are_integers && a->type.bits == b->type.bits)
        return check_overflow(state, check, a, b);
    if (check->variant == CHECK_SHIFT && are_integers)
        return check_shift(state, check, a, b);
    if (check->variant == CHECK_CONVERSION && is_integer && check->target.kind == TYPE_INTEGER)
        return check_conversion(state, check, a);
    if (check->variant == CHECK_FLOAT_TO_INT && a->type.kind == TYPE_FLOAT &&
        check->target.kind == TYPE_INTEGER)
        return check_float_to_integer(state, check, a);
    return (Alarm){.verdict = VERDICT_UNPROVED, .kind = ALARM_NOT_MODELLED};
}

Alarm check_numbers(State *state, const Operation *check, const Value *a, const Value *b) {
    Numbers before = state->numbers;
    Alarm alarm = judge_numbers(state, check, a, b);
    // What follows a check that cannot pass is still analysed.
    if (!state_is_reachable(state))
        state->numbers = before;
    return alarm;
}

Alarm check_assertion(const State *failing, bool may_hold, const char *text) {
    if (!state_is_reachable(failing))
        return PROVED;
    return (Alarm){.verdict = verdict_of(!may_hold, failing->guard),
                   .kind = ALARM_ASSERTION,
                   .origin = failing->guard,
                   .text = text};
}
