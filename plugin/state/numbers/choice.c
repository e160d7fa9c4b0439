// Recovering a path's facts after a merge, once a test shows that this path was taken. It keeps the guard
// of a condition that was stored in a variable, or returned as an error code.
#include "domains/tree/tree.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/merge.h"
#include "plugin/state/numbers/refine.h"

enum { MOST_RECOVERED_FACTS = 48 };

typedef struct {
    Numbers *numbers;
    unsigned remaining;
} Recovery;

static bool may_be_from(const Choice *choice, int side, const Bounds *bounds) {
    Bounds both = bounds_meet(&choice->bounds[side], bounds);
    return !bounds_are_empty(&both);
}

static bool recover_bounds(void *context, uint32_t id, const void *own, const void *merged) {
    (void)merged;
    Recovery *recovery = context;
    if (!own)
        return true;
    refine_symbol(recovery->numbers, id, own, 0);
    return --recovery->remaining > 0;
}

static bool recover_relation(void *context, const Linear *form) {
    Recovery *recovery = context;
    assume_in_domain(recovery->numbers, form, NO_ORIGIN, NO_ORIGIN);
    return --recovery->remaining > 0;
}

static void recover_equality(Numbers *numbers, const Choice *choice, int side) {
    Linear form;
    Term difference[] = {term_of(choice->symbol), term_negate(choice->terms[side])};
    if (!choice->is_relational || term_is_constant(choice->terms[side]) ||
        !terms_to_linear(numbers->symbols, difference, 2, false, &form))
        return;
    Linear negated = linear_negate(&form);
    assume_in_domain(numbers, &form, NO_ORIGIN, NO_ORIGIN);
    assume_in_domain(numbers, &negated, NO_ORIGIN, NO_ORIGIN);
}

// A tree knows more than the constraints that hold in all of its leaves.
static void recover_relations(Numbers *numbers, const Relations *own, const Relations *merged) {
    if (!domain_is_tree(numbers_domain(numbers))) {
        numbers_domain(numbers)->each_constraint(own, merged, recover_relation,
                                                 &(Recovery){numbers, MOST_RECOVERED_FACTS});
    } else if (numbers->is_reachable && own != merged) {
        NumbersBox box = numbers_box(numbers);
        Shape shape = {numbers->relations, &box.box};
        numbers->is_reachable = tree_meet(&numbers->symbols->space, &shape, own);
        numbers->relations = shape.relations;
    }
}

static void recover_side(Numbers *numbers, const Junction *junction, int side) {
    const Numbers *own = &junction->sides[side];
    Symbols *symbols = numbers->symbols;
    if (symbols->recovered_count < COUNT_OF(symbols->recovered))
        symbols->recovered[symbols->recovered_count++] = (Recovered){junction, side};
    Recovery recovery = {numbers, MOST_RECOVERED_FACTS};
    map_each_difference(own->refined, junction->merged.refined, recover_bounds, &recovery);
    if (own->relations)
        recover_relations(numbers, own->relations, junction->merged.relations);
    for (const Choice *choice = junction->choices; choice; choice = choice->next) {
        Bounds now = term_bounds(numbers, choice->terms[side]);
        // A constant's origin is where it was assigned, not where it is recovered.
        refine_symbol(numbers, choice->symbol, &choice->bounds[side], 0);
        if (!term_is_constant(choice->terms[side]))
            refine_symbol(numbers, choice->symbol, &now, 0);
        recover_equality(numbers, choice, side);
    }
}

void refine_choice(Numbers *numbers, const Choice *choice, const Bounds *before, unsigned depth) {
    const Bounds *after = symbol_bounds(numbers, choice->symbol);
    bool may_be_left = may_be_from(choice, LEFT, after), may_be_right = may_be_from(choice, RIGHT, after);
    if (may_be_left == may_be_right) {
        numbers->is_reachable &= may_be_left;
        return;
    }
    int side = may_be_left ? LEFT : RIGHT;
    // The side's own term first, while its bounds are still those that its definition was not followed for.
    refine_term(numbers, choice->terms[side], after, depth);
    if (numbers->is_reachable && may_be_from(choice, !side, before))
        recover_side(numbers, choice->junction, side);
}

Term term_minimum(Numbers *numbers, Term a, Term b) {
    if (terms_are_ordered(numbers, a, b))
        return a;
    if (terms_are_ordered(numbers, b, a))
        return b;
    Numbers sides[] = {*numbers, *numbers};
    assume_quietly(&sides[LEFT], a, b);
    assume_quietly(&sides[RIGHT], term_plus(b, 1), a);
    if (!sides[LEFT].is_reachable || !sides[RIGHT].is_reachable)
        return sides[LEFT].is_reachable ? a : b;
    Bounds left = term_bounds(numbers, a), right = term_bounds(numbers, b),
           capped = bounds_meet(&left, &right);
    Merge merge = merge_begin(&sides[LEFT], &sides[RIGHT]);
    Term minimum = merge_terms(&merge, a, b, SLOT_NUMBER, RANGE_ALL);
    // The merge only adds a symbol, so the facts that the path had still hold.
    const Map *refined = numbers->refined;
    *numbers = merge_finish(&merge);
    numbers->refined = refined;
    symbol_at(numbers->symbols, minimum.symbol)->bounds.high = capped.high;
    assume_at_most(numbers, minimum, a, NO_ORIGIN);
    assume_at_most(numbers, minimum, b, NO_ORIGIN);
    return minimum;
}
