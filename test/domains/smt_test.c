// The examples of Chen's thesis on the domains themselves. Enumeration tests their soundness.
#include "domains/smt/formulas.h"
#include "domains/smt/smt.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { X = 1, Y, Z };

static Value value_of(Workspace *space, const Linear *forms, size_t count) {
    Value value = value_uniform(RANGE_ALL);
    for (size_t i = 0; i < count; i++)
        assert_true(value_assume(space, &value, forms[i]));
    return value;
}

static Value point(Integer x, Integer y, Integer z) {
    Value value = value_uniform(RANGE_ALL);
    value.ranges[X] = range_point(x);
    value.ranges[Y] = range_point(y);
    value.ranges[Z] = range_point(z);
    return value;
}

static void example_3_2_1_joins_two_points(void **state) {
    Workspace *space = *state;
    space->domain = domain_find("smt-affine");
    Value a = point(1, -2, 1), b = point(-1, 2, -1), joined = value_join(space, &a, &b);
    ASSERT_RANGE(value_bound(space, &joined, form_of(1, X, -1, Z, 0)), 0, 0);
    ASSERT_RANGE(value_bound(space, &joined, form_of(1, Y, 2, Z, 0)), 0, 0);
    assert_int_equal(space->domain->size(joined.relations), 2);
}

// The thesis has x + y >= 5 where the exact hull has x + 2y >= 6, which implies that.
static void table_4_2_gets_the_exact_hull(void **state) {
    static const char *const names[] = {"smt-linear", "polyhedra"};
    Workspace *space = *state;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        space->domain = domain_find(names[i]);
        Value a = value_of(
            space, (Linear[]){form_of(-1, X, 2, Y, 6), form_of(1, X, 2, Y, -10), form_of(0, X, -1, Y, 0)}, 3);
        Value b = value_of(
            space, (Linear[]){form_of(-1, X, 2, Y, 2), form_of(1, X, 2, Y, -10), form_of(0, X, -1, Y, 1)}, 3);
        Value joined = value_join(space, &a, &b);
        ASSERT_RANGE(value_bound(space, &joined, form_of(1, X, -2, Y, 0)), 2, 10);
        ASSERT_RANGE(value_bound(space, &joined, form_of(1, X, 2, Y, 0)), 6, 10);
        ASSERT_RANGE(value_bound(space, &joined, form_of(1, X, 1, Y, 0)), 5, 10);
        ASSERT_RANGE(value_bound(space, &joined, form_of(0, X, 1, Y, 0)), 0, 2);
    }
}

static void an_interrupted_context_refutes_nothing(void **state) {
    (void)state;
    Arena arena = {0};
    Smt smt = {.arena = &arena, .limit = UINT32_MAX, .query_limit = UINT32_MAX};
    smt_open(&smt);
    Formula x = smt_symbol(&smt, smt_real(&smt)), impossible = MAKE(&smt, lt, x, x);
    assert_true(smt_refutes(&smt, impossible));
    smt.is_interrupted = true;
    assert_int_equal(smt_check(&smt, impossible), ANSWER_UNKNOWN);
    assert_int_equal(smt.unanswered, 1);
    smt_close(&smt);
    arena_destroy(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(example_3_2_1_joins_two_points, workspace_create, workspace_destroy),
        cmocka_unit_test_setup_teardown(table_4_2_gets_the_exact_hull, workspace_create, workspace_destroy),
        cmocka_unit_test(an_interrupted_context_refutes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
