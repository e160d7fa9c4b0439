// The arithmetic of classes, against their members.
#include "domains/residue.h"
#include "test/domains/testing.h"

enum { LARGEST_MODULUS = 8, REACH = 70 };

static void check_pair(Residue a, Residue b) {
    Residue common = a, joined = residue_join(a, b);
    bool has_common = residue_meet(&common, b), is_included = true;
    for (int x = -REACH; x <= REACH; x++) {
        bool in_a = residue_contains(a, x), in_b = residue_contains(b, x);
        assert_int_equal(in_a && in_b, has_common && residue_contains(common, x));
        assert_true(!(in_a || in_b) || residue_contains(joined, x));
        is_included &= in_a || !in_b;
    }
    assert_int_equal(residue_includes(a, b), is_included);
    for (int i = 0; i < 9; i++) {
        Integer x = a.remainder + (((i % 3) - 1) * a.modulus), y = b.remainder + (((i / 3) - 1) * b.modulus);
        assert_true(residue_contains(residue_add(a, b), x + y));
        assert_true(residue_contains(residue_multiply(a, b), x * y));
    }
}

static void check_factor(Residue a, int factor) {
    Residue quotient = a;
    bool has_quotient = residue_unscale(&quotient, factor);
    for (int x = -REACH; x <= REACH; x++) {
        assert_int_equal(residue_contains(a, factor * x), has_quotient && residue_contains(quotient, x));
        assert_int_equal(residue_contains(a, x), residue_contains(residue_scale(a, factor), factor * x));
    }
}

static void small_classes_are_exact(void **state) {
    (void)state;
    for (int modulus = 0; modulus <= LARGEST_MODULUS; modulus++) {
        for (int remainder = -4; remainder < 4; remainder++) {
            Residue a = residue_of(modulus, remainder);
            for (int other = 0; other < 8 * (LARGEST_MODULUS + 1); other++)
                check_pair(a, residue_of(other / 8, (other % 8) - 4));
            for (int factor = 1; factor <= LARGEST_MODULUS; factor++) {
                check_factor(a, factor);
                check_factor(a, -factor);
            }
        }
    }
}

static void huge_classes_keep_their_members(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 20000; trial++) {
        Integer x = (int64_t)random_edge_case(&random, 64), y = (int64_t)random_edge_case(&random, 64);
        Residue a = residue_of((Integer)random_edge_case(&random, 66), x);
        Residue b = residue_of((Integer)random_edge_case(&random, 62), y), product = residue_multiply(a, b);
        assert_true(residue_contains(product, x * y));
        assert_true(y == 0 || (residue_unscale(&product, (int64_t)y) && residue_contains(product, x)));
        assert_true(residue_includes(residue_join(a, b), a) && residue_includes(residue_join(a, b), b));
        assert_true(residue_meet(&a, residue_of(b.modulus, x)) && residue_contains(a, x));
    }
}

static void ranges_snap_to_members(void **state) {
    (void)state;
    ASSERT_RANGE(residue_snap(residue_of(4, 3), (Range){-4, 10}), -1, 7);
    ASSERT_RANGE(residue_snap(residue_of(3, 1), (Range){INTEGER_MIN, 0}), INTEGER_MIN, -2);
    assert_true(range_is_empty(residue_snap(residue_of(4, 3), (Range){4, 6})));
}

static void wrapping_leaves_the_power_of_two(void **state) {
    (void)state;
    assert_true(residue_equal(residue_wrap(residue_of(12, 7), 256), residue_of(4, 3)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_classes_are_exact),
        cmocka_unit_test(huge_classes_keep_their_members),
        cmocka_unit_test(ranges_snap_to_members),
        cmocka_unit_test(wrapping_leaves_the_power_of_two),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
