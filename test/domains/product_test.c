// What congruences and affine equalities find, alone and in products.
#include "domains/affine/affine.h"
#include "domains/congruence/congruence.h"
#include "domains/octagon/octagon.h"
#include "domains/product.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { X = 1, Y, Z, W };

static Workspace *in_domain(void **state, const Domain *a, const Domain *b) {
    Workspace *space = *state;
    space->domain = b ? product_of(space->arena, a, b) : a;
    return space;
}

static void set(Workspace *space, Value *value, Dimension target, Linear form) {
    value_assign(space, value, &(Assignment){target, form}, 1);
}

static void assert_class(Workspace *space, Value *value, Dimension dimension, int modulus, int remainder) {
    Linear form = form_of(1, dimension, 0, X, 0);
    Residue residue = space->domain->residue(space, value_shape(value), &form);
    assert_true(residue_equal(residue, residue_of(modulus, remainder)));
}

static void two_points_make_a_class(void **state) {
    Workspace *space = in_domain(state, &congruence_domain, NULL);
    Value a = value_uniform(range_point(3)), b = a;
    b.ranges[X] = range_point(7);
    Value joined = value_join(space, &a, &b);
    assert_class(space, &joined, X, 4, 3);
    assert_true(value_assume(space, &joined, form_of(1, X, 0, X, -6)));
    ASSERT_RANGE(joined.ranges[X], 3, 3);
}

static void two_points_make_a_line(void **state) {
    Workspace *space = in_domain(state, &affine_domain, NULL);
    Value a = value_uniform(range_point(0)), b = a;
    b.ranges[X] = range_point(10);
    b.ranges[Y] = range_point(20);
    b.ranges[Z] = range_point(-30);
    Value joined = value_join(space, &a, &b);
    ASSERT_RANGE(value_bound(space, &joined, form_of(3, Y, 2, Z, 0)), 0, 0);
    assert_class(space, &joined, Y, 2, 0);
    assert_true(value_assume(space, &joined, form_of(1, Y, 0, X, -9)));
    ASSERT_RANGE(joined.ranges[Z], -12, 0);
}

static void opposite_tests_make_an_equation(void **state) {
    Workspace *space = in_domain(state, &affine_domain, NULL);
    Value value = value_uniform((Range){0, 100});
    assert_true(value_assume(space, &value, form_of(1, X, -2, Y, -1)));
    assert_true(value_assume(space, &value, form_of(-1, X, 2, Y, 1)));
    assert_int_equal(space->domain->size(value.relations), 1);
    assert_class(space, &value, X, 2, 1);
}

static void equations_are_limited(void **state) {
    Workspace *space = in_domain(state, &affine_domain, NULL);
    Value value = value_uniform((Range){0, 100});
    for (Dimension i = 2; i < DIMENSION_LIMIT; i++)
        set(space, &value, i, form_of(1, X, 0, X, i));
    assert_int_equal(space->domain->size(value.relations), 48);
}

static void equations_lead_to_octagons(void **state) {
    Workspace *space = in_domain(state, &octagon_domain, &affine_domain);
    Value value = value_uniform((Range){0, 100});
    set(space, &value, Z, form_of(3, X, -3, Y, 0));
    assert_true(value_assume(space, &value, form_of(1, X, -1, Y, 1)));
    ASSERT_RANGE(value.ranges[Z], -300, -3);
    set(space, &value, W, form_of(2, X, 0, X, 0));
    ASSERT_RANGE(value_bound(space, &value, form_of(1, W, -2, Y, 0)), -200, -2);
}

static void classes_tighten_octagons(void **state) {
    Workspace *space = in_domain(state, &octagon_domain, &congruence_domain);
    Value value = value_uniform((Range){0, 100});
    set(space, &value, X, form_of(4, Z, 0, X, 0));
    set(space, &value, Y, form_of(4, W, 0, X, 0));
    assert_true(value_assume(space, &value, form_of(1, X, -1, Y, 1)));
    ASSERT_RANGE(value_bound(space, &value, form_of(1, X, -1, Y, 0)), -400, -4);
}

static void equations_carry_classes(void **state) {
    Workspace *space = in_domain(state, &congruence_domain, &affine_domain);
    Value value = value_uniform((Range){0, 100});
    set(space, &value, Z, form_of(1, X, 4, Y, 0));
    Shape shape = value_shape(&value);
    Linear x = form_of(1, X, 0, X, 0);
    assert_true(space->domain->assume_residue(space, &shape, &x, residue_of(8, 1)));
    value.relations = shape.relations;
    assert_class(space, &value, Z, 4, 1);
}

// Or a loop head that is given such a constraint after each widening would never be stable.
static void one_part_vouches_for_the_other(void **state) {
    Workspace *space = in_domain(state, &octagon_domain, &affine_domain);
    Value outer = value_uniform((Range){0, 100}), inner = outer;
    assert_true(value_assume(space, &outer, form_of(1, X, -1, Z, 0)));
    assert_true(value_assume(space, &inner, form_of(1, X, -1, Y, 0)));
    assert_false(space->domain->includes(space, outer.relations, value_shape(&inner)));
    assert_true(value_assume(space, &inner, form_of(1, Y, -1, Z, 0)));
    assert_true(space->domain->includes(space, outer.relations, value_shape(&inner)));
}

static void a_product_has_the_hooks_of_its_parts(void **state) {
    const Domain *domain = in_domain(state, &zone_domain, &affine_domain)->domain;
    assert_string_equal(domain->name, "zone+affine");
    assert_true(domain->holds_sums && domain->residue && !domain->assume_residue && !domain->decide);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_points_make_a_class),
        cmocka_unit_test(two_points_make_a_line),
        cmocka_unit_test(opposite_tests_make_an_equation),
        cmocka_unit_test(equations_are_limited),
        cmocka_unit_test(equations_lead_to_octagons),
        cmocka_unit_test(classes_tighten_octagons),
        cmocka_unit_test(equations_carry_classes),
        cmocka_unit_test(one_part_vouches_for_the_other),
        cmocka_unit_test(a_product_has_the_hooks_of_its_parts),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
