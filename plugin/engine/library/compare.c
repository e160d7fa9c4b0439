// What strncmp and its kin read: they stop at the first difference, so neither string has to end.
#include "plugin/engine/library/run.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/strings.h"

enum { MOST_COMPARED_CHARACTERS = 64 };

static bool known_character(State *state, const Value *string, unsigned unit, int64_t index, Integer *value) {
    Value pointer = *string;
    pointer.term = term_plus(pointer.term, (Integer)index * unit);
    const Block *block = block_if_single(state, &pointer);
    Span span;
    if (!block || !term_is_constant(pointer.term) || !memory_span(state, &pointer, block, unit, &span))
        return false;
    Type type = {TYPE_INTEGER, (uint8_t)(8 * unit), false};
    const Stored *stored = stored_unlink(state, contents_read(state, block->contents, span, unit, type));
    if (!stored_is_constant(stored))
        return false;
    *value = stored->bounds.range.low;
    return true;
}

// Even for a comparison that ignores case, in any locale.
static bool surely_differ(Integer a, Integer b) {
    enum { CASE_BIT = 0x20, LAST_ASCII = 127 };
    return a >= 0 && a <= LAST_ASCII && b >= 0 && b <= LAST_ASCII && (a | CASE_BIT) != (b | CASE_BIT);
}

// Lowers the limit to a known difference. Returns how many leading characters are surely equal.
static int64_t compare_known(State *state, const Pointer strings[2], unsigned unit, Term *limit) {
    int64_t equal = 0;
    Integer a, b;
    for (int64_t i = 0;
         i < MOST_COMPARED_CHARACTERS && known_character(state, &strings[0].value, unit, i, &a) &&
         known_character(state, &strings[1].value, unit, i, &b);
         i++) {
        if (surely_differ(a, b)) {
            *limit = term_minimum(&state->numbers, *limit, term_constant(i + 1));
            break;
        }
        equal += equal == i && a == b;
    }
    return equal;
}

static Term limit_by(State *state, const Value *other, unsigned unit, Term limit) {
    StringFacts facts = string_facts(state, other, unit);
    if (facts.ends != TRUTH_TRUE ||
        facts.lengths.range.high >= term_bounds(&state->numbers, limit).range.high)
        return limit;
    return term_minimum(&state->numbers, limit, term_constant(facts.lengths.range.high + 1));
}

void run_compare(ContractRun *run, const Expression *step, unsigned unit) {
    State *state = &run->state;
    Pointer strings[] = {run_pointer(run, step->arguments[0]), run_pointer(run, step->arguments[1])};
    Term most = run_integer(run, step->arguments[2]);
    int64_t equal = compare_known(state, strings, unit, &most);
    for (size_t i = 0; i < 2; i++) {
        Term limit = limit_by(state, &strings[!i].value, unit, most);
        State trial = *state;
        Alarm surely_read =
            check_bounds(&trial, &strings[i].value, term_constant((Integer)(equal + 1) * unit));
        run->may_stop_early = surely_read.verdict != VERDICT_ERROR;
        run_string(run, &strings[i], unit, &limit);
    }
    run->may_stop_early = false;
}
