#include "plugin/engine/flow/countdown.h"

static bool falls_by_one(const Value *first, const Value *next) {
    return first->type.kind == TYPE_INTEGER && next->type.kind == TYPE_INTEGER && first->type.bits > 1 &&
           first->type.bits <= 64 && first->term.symbol && term_equal(term_plus(first->term, -1), next->term);
}

static bool rises_from_constant(const Value *first, const Value *next) {
    return first->type.kind == TYPE_POINTER && next->type.kind == TYPE_POINTER && first->room &&
           pointers_share_base(first, next) && term_is_constant(first->term) &&
           term_is_constant(next->term) && next->term.offset > first->term.offset;
}

Countdown countdown_find(const Path *start, const Path *back, uint32_t phi_count) {
    uint32_t counter = 0, cursor = 0;
    while (counter < phi_count && !falls_by_one(&start->values[counter], &back->values[counter]))
        counter++;
    while (cursor < phi_count && !rises_from_constant(&start->values[cursor], &back->values[cursor]))
        cursor++;
    if (counter == phi_count || cursor == phi_count)
        return (Countdown){0};
    Integer first = start->values[cursor].term.offset;
    return (Countdown){
        true, counter, cursor, start->values[counter].term, first, back->values[cursor].term.offset - first};
}

static bool count_steps(const Countdown *countdown, const Path *path, Term *steps) {
    return term_divide_exactly(term_plus(path->values[countdown->cursor].term, -countdown->first_offset),
                               countdown->step, steps);
}

bool countdown_holds(const Countdown *countdown, const Path *back) {
    Term terms[] = {back->values[countdown->counter].term, term_negate(countdown->first_count), {0}};
    return !state_is_reachable(&back->state) ||
           (count_steps(countdown, back, &terms[2]) &&
            range_equal(sum_bounds(&back->state.numbers, terms, 3).range, range_point(0)));
}

void countdown_apply(const Countdown *countdown, Path *head) {
    Term steps;
    if (count_steps(countdown, head, &steps))
        head->values[countdown->counter].term =
            term_add(&head->state.numbers, countdown->first_count, term_negate(steps));
}
