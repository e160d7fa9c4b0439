// What is particular to polyhedra: hulls, widening, independent blocks and the budget.
#include "domains/polyhedra/partition.h"
#include "domains/polyhedra/polyhedra.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { X = 1, Y, Z, W };

static Workspace *polyhedra_space(void **state) {
    Workspace *space = *state;
    space->domain = &polyhedra_domain;
    return space;
}

static Value point(Integer x, Integer y, Integer z) {
    Value value = value_uniform(range_of_type(32, true));
    value.ranges[X] = range_point(x);
    value.ranges[Y] = range_point(y);
    value.ranges[Z] = range_point(z);
    return value;
}

static Value widen(Workspace *space, Value *before, Value *after) {
    Value widened = *before;
    widened.relations = polyhedra_domain.widen(space, value_shape(before), value_shape(after));
    for (Dimension i = 1; i < DIMENSION_LIMIT; i++) {
        if (after->ranges[i].low < before->ranges[i].low)
            widened.ranges[i].low = INTEGER_MIN;
        if (after->ranges[i].high > before->ranges[i].high)
            widened.ranges[i].high = INTEGER_MAX;
    }
    return widened;
}

static void increase(Workspace *space, Value *value, Dimension dimension, int step) {
    value_assign(space, value, &(Assignment){dimension, form_of(1, dimension, 0, dimension, step)}, 1);
}

static void constants_are_related_by_a_join(void **state) {
    Workspace *space = polyhedra_space(state);
    Value a = point(0, 0, 7), b = point(1, 2, 4);
    Value joined = value_join(space, &a, &b);
    ASSERT_RANGE(value_bound(space, &joined, form_of(2, X, -1, Y, 0)), 0, 0);
    ASSERT_RANGE(value_bound(space, &joined, form_of(3, X, 1, Z, 0)), 7, 7);
    assert_true(value_assume(space, &joined, form_of(1, Y, 0, Y, -1)));
    ASSERT_RANGE(joined.ranges[X], 0, 0);
}

static void bounds_of_types_make_no_facets(void **state) {
    Workspace *space = polyhedra_space(state);
    Value a = point(0, 0, 0), b = point(1, 0, 0);
    b.ranges[Y] = b.ranges[Z] = range_of_type(32, true);
    assert_null(value_join(space, &a, &b).relations);
}

static void constraints_are_tightened_to_integers(void **state) {
    Workspace *space = polyhedra_space(state);
    Value value = value_uniform(RANGE_ALL);
    assert_true(value_assume(space, &value, form_of(2, X, -4, Y, -1)));
    assert_true(value_bound(space, &value, form_of(1, X, -2, Y, 0)).high == 0);
    assert_false(value_assume(space, &value, form_of(-2, X, 4, Y, 1)));
}

// x = y and z = 0 are both lost, yet their sum x = y + z still holds.
static void widening_keeps_an_equality_that_could_replace_one(void **state) {
    Workspace *space = polyhedra_space(state);
    Value start = point(0, 0, 0), next = point(1, 1, 0);
    Value head = value_join(space, &start, &next), left = head;
    increase(space, &left, X, 1);
    Value right = left;
    increase(space, &left, Y, 1);
    increase(space, &right, Z, 1);
    Value after = value_join(space, &left, &right);
    Value widened = widen(space, &head, &after);
    Linear form = form_of(1, X, -1, Y, 0);
    assert_true(linear_add_term(&form, Z, -1));
    ASSERT_RANGE(value_bound(space, &widened, form), 0, 0);
}

static void chains_of_widenings_end(void **state) {
    Workspace *space = polyhedra_space(state);
    for (uint64_t seed = 1; seed <= 50; seed++) {
        Random random = {seed};
        Value start = point(0, 0, 0), next = point(1, 2, 3);
        Value head = value_join(space, &start, &next);
        int changes = 0;
        for (int round = 0; round < 60; round++) {
            Value after = head;
            for (Dimension i = X; i <= Z; i++)
                increase(space, &after, i, random_between(&random, -1, 3));
            Value widened = widen(space, &head, &after);
            assert_true(polyhedra_domain.includes(space, widened.relations, value_shape(&head)));
            assert_true(polyhedra_domain.includes(space, widened.relations, value_shape(&after)));
            changes += widened.relations != head.relations;
            head = widened;
        }
        assert_in_range(changes, 1, 8);
    }
}

static bool is_not_y(void *context, Dimension dimension) {
    (void)context;
    return dimension != Y;
}

static void untouched_blocks_are_shared(void **state) {
    Workspace *space = polyhedra_space(state);
    Value a = value_uniform(RANGE_ALL);
    for (Dimension i = 1; i < 100; i += 2)
        assert_true(value_assume(space, &a, form_of(2, i, -3, i + 1, 0)));
    Value b = a;
    increase(space, &b, X, 1);
    space->work = 0;
    Value joined = value_join(space, &a, &b);
    assert_in_range(space->work, 1, 100);
    assert_int_equal(partition_count(joined.relations), 50);
    assert_ptr_equal(partition_find(joined.relations, Z), partition_find(a.relations, Z));
    assert_true(value_bound(space, &joined, form_of(2, X, -3, Y, 0)).high == 2);
}

static void projection_splits_a_block(void **state) {
    Workspace *space = polyhedra_space(state);
    Value value = value_uniform(RANGE_ALL);
    assert_true(value_assume(space, &value, form_of(1, X, -1, 9, 0)));
    assert_true(value_assume(space, &value, form_of(1, X, -1, Y, 0)));
    assert_true(value_assume(space, &value, form_of(1, Z, -1, Y, 0)));
    assert_true(value_assume(space, &value, form_of(1, Z, -1, W, 0)));
    assert_int_equal(partition_count(value.relations), 1);
    assert_int_equal(partition_count(polyhedra_domain.project(space, value_shape(&value), is_not_y, NULL)),
                     2);
}

static void a_full_block_prefers_the_new_constraint(void **state) {
    Workspace *space = polyhedra_space(state);
    Value value = value_uniform(RANGE_ALL);
    for (Dimension i = 1; i < 100; i++) {
        assert_true(value_assume(space, &value, form_of(1, i, -1, i + 1, 0)));
        assert_true(value_bound(space, &value, form_of(1, i, -1, i + 1, 0)).high == 0);
        assert_in_range(partition_find(value.relations, i)->width, 2, BLOCK_WIDTH);
    }
}

// The exact hull would start from 2^41 vertices.
static void a_join_of_large_cubes_is_cheap_and_keeps_simple_relations(void **state) {
    Workspace *space = polyhedra_space(state);
    Value a = value_uniform((Range){0, 10}), b = a;
    for (Dimension i = 1; i <= 40; i++)
        b.ranges[i] = i % 2 ? (Range){1, 11} : (Range){-1, 9};
    space->work = 0;
    Value joined = value_join(space, &a, &b);
    assert_in_range(space->work, 1, 20000);
    ASSERT_RANGE(value_bound(space, &joined, form_of(1, X, 1, Y, 0)), 0, 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constants_are_related_by_a_join),
        cmocka_unit_test(bounds_of_types_make_no_facets),
        cmocka_unit_test(constraints_are_tightened_to_integers),
        cmocka_unit_test(widening_keeps_an_equality_that_could_replace_one),
        cmocka_unit_test(chains_of_widenings_end),
        cmocka_unit_test(untouched_blocks_are_shared),
        cmocka_unit_test(projection_splits_a_block),
        cmocka_unit_test(a_full_block_prefers_the_new_constraint),
        cmocka_unit_test(a_join_of_large_cubes_is_cheap_and_keeps_simple_relations),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
