// What trees over polyhedra find, on the example of section 6.6 of Junjie Chen's thesis:
//
//     for (x = y = 0; y >= 0; x++)
//         y += x <= 50 ? 1 : -1;
#include "domains/tree/tree.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { X = 1, Y, TURN = 50, LAST_X = 103, MOST_ROUNDS = 8 };

typedef bool Predicate(int x, int y);

static Workspace *with_trees(void **state) {
    Workspace *space = *state;
    space->domain = tree_of(space->arena, domain_find("polyhedra"));
    return space;
}

static Value point_at(int x, int y) {
    Value point = value_uniform(range_point(0));
    point.ranges[X] = range_point(x);
    point.ranges[Y] = range_point(y);
    return point;
}

static bool includes(Workspace *space, const Value *outer, Value *inner) {
    return range_includes(outer->ranges[X], inner->ranges[X]) &&
           range_includes(outer->ranges[Y], inner->ranges[Y]) &&
           space->domain->includes(space, outer->relations, value_shape(inner));
}

static void assert_points(Workspace *space, const Value *value, Predicate *is_expected) {
    for (int x = -2; x <= LAST_X + 2; x++) {
        for (int y = -3; y <= TURN + 3; y++) {
            Value point = point_at(x, y);
            if (includes(space, value, &point) != is_expected(x, y))
                fail_msg("wrong about x = %d, y = %d", x, y);
        }
    }
}

static void decide_turn(Workspace *space, Value *value) {
    Linear test = form_of(1, X, 0, Y, -TURN);
    value->relations = space->domain->decide(space, value_shape(value), &test);
}

// Adds what one branch of the body brings back to the head.
static void join_branch(Workspace *space, Value *next, Value value, Linear test, int step) {
    if (!value_assume(space, &value, test))
        return;
    Assignment assignments[] = {{X, form_of(1, X, 0, Y, 1)}, {Y, form_of(0, X, 1, Y, step)}};
    value_assign(space, &value, assignments, COUNT_OF(assignments));
    *next = value_join(space, next, &value);
}

static Value iterate(Workspace *space, Value head) {
    Value next = point_at(0, 0);
    assert_true(value_assume(space, &head, form_of(0, X, -1, Y, 0)));
    decide_turn(space, &head);
    decide_turn(space, &next);
    join_branch(space, &next, head, form_of(1, X, 0, Y, -TURN), 1);
    join_branch(space, &next, head, form_of(-1, X, 0, Y, TURN + 1), -1);
    return next;
}

static Value widen(Workspace *space, Value *before, Value *after) {
    Value widened = *before;
    widened.relations = space->domain->widen(space, value_shape(before), value_shape(after));
    for (Dimension i = X; i <= Y; i++) {
        if (after->ranges[i].low < before->ranges[i].low)
            widened.ranges[i].low = INTEGER_MIN;
        if (after->ranges[i].high > before->ranges[i].high)
            widened.ranges[i].high = INTEGER_MAX;
    }
    return widened;
}

static Value widened_invariant(Workspace *space) {
    Value head = iterate(space, point_at(0, 0));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Value next = iterate(space, head);
        if (includes(space, &head, &next))
            return head;
        head = widen(space, &head, &next);
    }
    fail_msg("widening does not end");
    return head;
}

static Value narrow(Workspace *space, Value value, Value next) {
    Shape shape = value_shape(&value);
    assert_true(tree_narrow(space, &shape, value_shape(&next)));
    value.relations = shape.relations;
    return value;
}

static Value narrowed_invariant(Workspace *space) {
    Value head = widened_invariant(space);
    return narrow(space, head, iterate(space, head));
}

static bool is_on_the_lines(int x, int y) {
    return x >= 0 && (x <= TURN ? x == y : x + y == 102);
}

static bool is_reached(int x, int y) {
    return is_on_the_lines(x, y) && x <= LAST_X;
}

static bool is_reached_and_high(int x, int y) {
    return is_reached(x, y) && y >= 40 && x + y >= 90;
}

static void widening_finds_both_lines(void **state) {
    Workspace *space = with_trees(state);
    Value head = widened_invariant(space);
    assert_points(space, &head, is_on_the_lines);
}

static void narrowing_finds_the_strongest_invariant(void **state) {
    Workspace *space = with_trees(state);
    Value head = narrowed_invariant(space);
    assert_points(space, &head, is_reached);
}

static void narrowing_leaves_finite_bounds_alone(void **state) {
    Workspace *space = with_trees(state);
    Value head = narrowed_invariant(space), shorter = head;
    assert_true(value_assume(space, &shorter, form_of(1, X, 0, Y, -80)));
    head = narrow(space, head, shorter);
    assert_points(space, &head, is_reached);
}

// The relations of `x + y >= least`, split at `y >= 40` and without the other side.
static const Relations *high_points(Workspace *space, int least) {
    Value value = value_uniform((Range){-1000, 1000});
    Linear is_high = form_of(0, X, -1, Y, 40);
    assert_true(value_assume(space, &value, form_of(-1, X, -1, Y, least)));
    value.relations = space->domain->decide(space, value_shape(&value), &is_high);
    assert_true(value_assume(space, &value, is_high));
    return value.relations;
}

static void meet_keeps_the_common_points(void **state) {
    Workspace *space = with_trees(state);
    Value head = narrowed_invariant(space);
    Shape shape = value_shape(&head);
    assert_true(tree_meet(space, &shape, high_points(space, 90)));
    head.relations = shape.relations;
    assert_points(space, &head, is_reached_and_high);
    ASSERT_RANGE(head.ranges[X], 45, 62);
}

static void meet_of_disjoint_trees_is_empty(void **state) {
    Workspace *space = with_trees(state);
    Value head = narrowed_invariant(space);
    Shape shape = value_shape(&head);
    assert_false(tree_meet(space, &shape, high_points(space, 103)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(widening_finds_both_lines),
        cmocka_unit_test(narrowing_finds_the_strongest_invariant),
        cmocka_unit_test(narrowing_leaves_finite_bounds_alone),
        cmocka_unit_test(meet_keeps_the_common_points),
        cmocka_unit_test(meet_of_disjoint_trees_is_empty),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
