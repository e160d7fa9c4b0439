#include "domains/linear.h"
#include "test/domains/testing.h"

#define HUGE_NUMBER ((Integer)1 << 126)

static Range random_range(Random *random) {
    int low = random_between(random, -6, 6);
    return (Range){low, low + random_between(random, 0, 5)};
}

static void small_ranges_are_exact(void **state) {
    (void)state;
    Random random = {1};
    for (int round = 0; round < 5000; round++) {
        Range a = random_range(&random);
        Range b = random_range(&random);
        Range products = range_point(a.low * b.low);
        for (Integer x = a.low; x <= a.high; x++)
            for (Integer y = b.low; y <= b.high; y++)
                products = range_join(products, range_point(x * y));
        assert_true(range_equal(range_multiply(a, b), products));
        ASSERT_RANGE(range_add(a, range_negate(b)), a.low - b.high, a.high - b.low);
        int64_t factor = (int64_t)b.low;
        assert_true(range_equal(range_scale(a, factor), range_multiply(a, range_point(factor))));
        for (Integer x = -12; x <= 12 && factor != 0; x++)
            assert_int_equal(range_contains(range_unscale(a, factor), x), range_contains(a, x * factor));
    }
}

static void overflow_rounds_outwards(void **state) {
    (void)state;
    Range huge = range_point(HUGE_NUMBER);
    ASSERT_RANGE(range_add(huge, huge), INTEGER_MAX - 1, INTEGER_MAX);
    ASSERT_RANGE(range_scale(huge, -3), INTEGER_MIN, INTEGER_MIN + 1);
    ASSERT_RANGE(range_multiply((Range){-1, HUGE_NUMBER}, huge), -HUGE_NUMBER, INTEGER_MAX);
    ASSERT_RANGE(range_scale(range_point(INT64_MIN), INT64_MIN), HUGE_NUMBER, HUGE_NUMBER);
    assert_true(range_contains(range_negate(range_point(INTEGER_MAX)), -INTEGER_MAX));
}

static void infinities_stay_infinite(void **state) {
    (void)state;
    Range from_three = {3, INTEGER_MAX};
    ASSERT_RANGE(range_add(from_three, range_point(-5)), -2, INTEGER_MAX);
    ASSERT_RANGE(range_negate(from_three), INTEGER_MIN, -3);
    ASSERT_RANGE(range_multiply(from_three, (Range){-1, 0}), INTEGER_MIN, 0);
    ASSERT_RANGE(range_scale(RANGE_ALL, 0), 0, 0);
    ASSERT_RANGE(range_unscale(from_three, -2), INTEGER_MIN, -2);
}

static void integers_divide_and_print(void **state) {
    (void)state;
    char text[INTEGER_TEXT_SIZE];
    assert_true(integer_floor_divide(-HUGE_NUMBER - 1, 2) == -(HUGE_NUMBER / 2) - 1);
    assert_true(integer_ceiling_divide(HUGE_NUMBER + 1, HUGE_NUMBER) == 2);
    assert_true(integer_gcd(-HUGE_NUMBER, 24) == 8 && integer_gcd(0, -7) == 7 && integer_gcd(0, 0) == 0);
    assert_string_equal(integer_format(0, text), "0");
    assert_string_equal(integer_format(INTEGER_MIN, text), "-170141183460469231731687303715884105728");
}

static void forms_stay_normal(void **state) {
    (void)state;
    Linear form = {.constant = 1};
    assert_true(linear_add_term(&form, 9, 6) && linear_add_term(&form, 2, -4) &&
                linear_add_term(&form, 5, 0));
    assert_true(linear_equal(&form, &(Linear){1, {-4, 6}, {2, 9}, 2}));
    assert_int_equal(linear_content(&form), 2);
    assert_true(linear_add_scaled(&form, &form, 2));
    assert_int_equal(linear_coefficient(&form, 9), 18);
    assert_int_equal(linear_coefficient(&form, 5), 0);
    Linear negated = linear_negate(&form);
    assert_false(linear_equal(&form, &negated));
    assert_true(linear_add_scaled(&form, &negated, 1));
    assert_true(linear_equal(&form, &(Linear){0}));
}

static void forms_refuse_what_does_not_fit(void **state) {
    (void)state;
    Linear full = {0, {1, 1, 1, 1, 1, 1}, {2, 3, 4, 5, 6, 7}, 6};
    assert_true(linear_add_scaled(&full, &(Linear){0, {1, -1}, {1, 7}, 2}, 1));
    assert_false(linear_add_term(&full, 8, 1));
    assert_false(linear_add_term(&(Linear){0, {INT64_MAX}, {1}, 1}, 1, 1));
    assert_false(linear_add_term(&(Linear){0}, 1, INT64_MIN));
    assert_false(linear_add_scaled(&(Linear){0}, &(Linear){.constant = (Integer)1 << 100}, 1 << 28));
    assert_false(linear_add_scaled(&(Linear){0}, &(Linear){.constant = INT64_MAX}, INT64_MAX));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_ranges_are_exact),   cmocka_unit_test(overflow_rounds_outwards),
        cmocka_unit_test(infinities_stay_infinite), cmocka_unit_test(integers_divide_and_print),
        cmocka_unit_test(forms_stay_normal),        cmocka_unit_test(forms_refuse_what_does_not_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
