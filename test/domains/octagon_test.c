// The inferences, the sharing and the limits that the analysis relies on.
#include "domains/octagon/edges.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { I = 1, J, N, T };

static Linear difference(Dimension x, Dimension y, Integer constant) {
    return form_of(1, x, -1, y, constant);
}

static Value index_below_count(Workspace *space) {
    Value value = value_uniform((Range){0, 1000});
    assert_true(value_assume(space, &value, form_of(4, I, -4, N, 4)));
    return value;
}

static void general_forms_use_pairs(void **state) {
    Value value = index_below_count(*state);
    ASSERT_RANGE(value_bound(*state, &value, form_of(4, I, -4, N, 0)), -4000, -4);
    ASSERT_RANGE(value_bound(*state, &value, form_of(4, I, -1, N, 0)), -1000, 2996);
    ASSERT_RANGE(value_bound(*state, &value, (Linear){0, {1, -1, -1}, {I, J, N}, 3}), -2000, -1);
    assert_true(value_assume(*state, &value, (Linear){0, {1, 1, -1}, {J, N, T}, 3}));
    ASSERT_RANGE(value_bound(*state, &value, difference(I, T, 0)), -1000, -1);
    assert_false(value_assume(*state, &value, form_of(-1, I, 2, T, 0)));
}

static void a_bound_that_the_box_has_still_spreads(void **state) {
    Value value = index_below_count(*state);
    value.ranges[N].high = 10;
    assert_true(value_assume(*state, &value, form_of(1, N, 0, N, -10)));
    ASSERT_RANGE(value.ranges[I], 0, 9);
}

static void closure_is_tight_over_integers(void **state) {
    Value value = value_uniform(RANGE_ALL);
    assert_true(value_assume(*state, &value, difference(I, J, 0)));
    assert_true(value_assume(*state, &value, difference(J, I, 0)));
    assert_true(value_assume(*state, &value, form_of(1, I, 1, J, -3)));
    ASSERT_RANGE(value.ranges[J], INTEGER_MIN, 1);
    assert_false(value_assume(*state, &value, form_of(-1, I, -1, J, 3)));
}

static void joins_relate_what_moves_together(void **state) {
    Value first = value_uniform(range_point(0));
    Value second = value_uniform(range_point(0));
    first.ranges[J] = range_point(99);
    first.ranges[N] = (Range){0, 9};
    second.ranges[I] = second.ranges[T] = range_point(1);
    second.ranges[J] = range_point(98);
    second.ranges[N] = (Range){1, 9};
    Value joined = value_join(*state, &first, &second);
    ASSERT_RANGE(value_bound(*state, &joined, difference(I, T, 0)), 0, 0);
    ASSERT_RANGE(value_bound(*state, &joined, form_of(1, I, 1, J, 0)), 99, 99);
    ASSERT_RANGE(value_bound(*state, &joined, difference(I, N, 0)), -9, 0);
}

static void general_values_are_related(void **state) {
    Value value = index_below_count(*state);
    Assignment assignments[] = {{T, difference(I, J, 0)}, {J, difference(I, J, 7)}};
    value_assign(*state, &value, assignments, COUNT_OF(assignments));
    ASSERT_RANGE(value_bound(*state, &value, difference(T, I, 0)), -1000, 0);
    ASSERT_RANGE(value_bound(*state, &value, difference(T, N, 0)), -2000, -1);
    ASSERT_RANGE(value_bound(*state, &value, difference(J, T, 0)), 7, 7);
}

static bool keep_all(void *context, Dimension dimension) {
    (void)context, (void)dimension;
    return true;
}

static void no_change_allocates_nothing(void **state) {
    Workspace *space = *state;
    Value value = index_below_count(space);
    const Relations *relations = value.relations;
    const char *next = space->arena->next;
    assert_true(value_assume(space, &value, difference(I, N, 0)));
    value_assign(space, &value, (Assignment[]){{T, {.constant = 3}}, {I, form_of(1, I, 0, I, 0)}}, 2);
    assert_ptr_equal(value_join(space, &value, &value).relations, relations);
    assert_ptr_equal(space->domain->project(space, value_shape(&value), keep_all, NULL), relations);
    assert_ptr_equal(space->arena->next, next);
}

static bool count_constraint(void *count, const Linear *form) {
    (void)form;
    ++*(size_t *)count;
    return true;
}

static void known_constraints_are_skipped(void **state) {
    const Domain *domain = ((Workspace *)*state)->domain;
    Value value = index_below_count(*state);
    const Relations *known = value.relations;
    size_t count = 0;
    assert_true(value_assume(*state, &value, difference(J, T, 0)));
    assert_true(domain->each_constraint(value.relations, known, count_constraint, &count));
    assert_int_equal(count, 1);
    assert_int_equal(domain->size(value.relations), 2);
}

static void weights_never_wrap(void **state) {
    Value value = value_uniform(RANGE_ALL);
    assert_true(value_assume(*state, &value, difference(I, J, -INT64_MAX)));
    assert_true(value_assume(*state, &value, difference(J, N, -INT64_MAX)));
    ASSERT_RANGE(value_bound(*state, &value, difference(I, N, 0)), INTEGER_MIN, INTEGER_MAX);
    assert_true(value_assume(*state, &value, difference(T, I, (Integer)1 << 100)));
    ASSERT_RANGE(value_bound(*state, &value, difference(T, I, 0)), INTEGER_MIN, INT64_MIN);
}

static void many_targets_stay_within_the_limits(void **state) {
    Workspace *space = *state;
    Value value = index_below_count(space);
    Assignment assignments[200];
    for (Dimension i = 0; i < COUNT_OF(assignments); i++)
        assignments[i] = (Assignment){10 + i, form_of(1, I, i % 2, J, i)};
    space->work = 0;
    value_assign(space, &value, assignments, COUNT_OF(assignments));
    assert_in_range(space->work, 1, 30000);
    assert_in_range(relations_count(value.relations), 1, EDGE_LIMIT);
    ASSERT_RANGE(value_bound(space, &value, difference(I, N, 0)), -1000, -1);
    for (Dimension i = 2; i < COUNT_OF(assignments); i++)
        assert_true(range_contains(value_bound(space, &value, difference(10 + i, 8 + i, 0)), 2));
}

static void domains_are_found_by_name(void **state) {
    (void)state;
    for (size_t i = 0; domain_at(i); i++)
        assert_ptr_equal(domain_find(domain_at(i)->name), domain_at(i));
    assert_false(domain_find("interval")->is_relational);
    assert_true(domain_find("zone")->is_relational);
    assert_null(domain_find("octagons"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(general_forms_use_pairs),
        cmocka_unit_test(a_bound_that_the_box_has_still_spreads),
        cmocka_unit_test(closure_is_tight_over_integers),
        cmocka_unit_test(joins_relate_what_moves_together),
        cmocka_unit_test(general_values_are_related),
        cmocka_unit_test(no_change_allocates_nothing),
        cmocka_unit_test(known_constraints_are_skipped),
        cmocka_unit_test(weights_never_wrap),
        cmocka_unit_test(many_targets_stay_within_the_limits),
        cmocka_unit_test(domains_are_found_by_name),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
