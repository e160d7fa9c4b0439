// Exact integers against GMP's mpz functions.
#include "domains/exact/row.h"
#include "test/domains/testing.h"

#include <gmp.h>

// Builds the same number in both forms, from up to three pieces near powers of two.
static Exact random_number(Arena *arena, Random *random, mpz_t twin) {
    Exact number = EXACT(0);
    mpz_set_ui(twin, 0);
    for (int pieces = random_between(random, 1, 3); pieces > 0; pieces--) {
        int64_t piece = (int64_t)random_edge_case(random, random_between(random, 62, 64));
        number = exact_multiply(arena, number, exact_of(arena, (Integer)1 << 64));
        number = exact_add(arena, number, exact_of(arena, piece));
        mpz_mul_2exp(twin, twin, 64);
        (piece < 0 ? mpz_sub_ui : mpz_add_ui)(twin, twin, (uint64_t)natural_magnitude(piece));
    }
    return number;
}

static void assert_same(Arena *arena, Exact number, const mpz_t twin) {
    Exact expected = EXACT(0);
    for (size_t i = mpz_size(twin); i-- > 0;) {
        expected = exact_multiply(arena, expected, exact_of(arena, (Integer)1 << 64));
        expected =
            exact_add(arena, expected, exact_of(arena, mpz_sgn(twin) * (Integer)mpz_getlimbn(twin, i)));
    }
    assert_true(exact_equal(number, expected));
    assert_int_equal(exact_sign(number), mpz_sgn(twin));
    assert_int_equal(exact_bits(number), mpz_sgn(twin) ? mpz_sizeinbase(twin, 2) : 0);
    assert_int_equal(exact_is_small(number),
                     mpz_cmp_si(twin, INT64_MIN / 2) >= 0 && mpz_cmp_si(twin, INT64_MAX / 2) <= 0);
}

static void arithmetic_agrees_with_gmp(void **state) {
    (void)state;
    static const struct {
        Exact (*ours)(Arena *, Exact, Exact);
        void (*theirs)(mpz_ptr, mpz_srcptr, mpz_srcptr);
    } operations[] = {{exact_add, mpz_add},
                      {exact_subtract, mpz_sub},
                      {exact_multiply, mpz_mul},
                      {exact_gcd, mpz_gcd},
                      {exact_floor_divide, mpz_fdiv_q}};
    Arena arena = {0};
    Random random = {1};
    mpz_t x, y, result;
    mpz_inits(x, y, result, NULL);
    for (int trial = 0; trial < 50000; trial++) {
        ArenaMark mark = arena_mark(&arena);
        Exact a = random_number(&arena, &random, x), b = random_number(&arena, &random, y);
        assert_same(&arena, exact_copy(&arena, a), x);
        assert_int_equal(exact_compare(a, b), (mpz_cmp(x, y) > 0) - (mpz_cmp(x, y) < 0));
        for (size_t i = 0; i < COUNT_OF(operations) - exact_is_zero(b); i++) {
            operations[i].theirs(result, x, y);
            assert_same(&arena, operations[i].ours(&arena, a, b), result);
        }
        arena_release(&arena, mark);
    }
    mpz_clears(x, y, result, NULL);
    arena_destroy(&arena);
}

static void only_finite_integers_convert_back(void **state) {
    (void)state;
    Arena arena = {0};
    Random random = {1};
    for (int trial = 0; trial < 10000; trial++) {
        Integer value = (Integer)random_edge_case(&random, 128), back = 0;
        bool is_finite = natural_magnitude(value) < (Natural)INTEGER_MAX;
        assert_int_equal(exact_to_integer(exact_of(&arena, value), &back), is_finite);
        assert_true(!is_finite || back == value);
    }
    Exact large = exact_of(&arena, (Integer)1 << 64);
    assert_false(exact_to_integer(exact_multiply(&arena, large, large), &(Integer){0}));
    arena_destroy(&arena);
}

static void cancelling_keeps_the_direction_and_normalises(void **state) {
    (void)state;
    Arena arena = {0};
    Exact row[] = {EXACT(4), EXACT(6), EXACT(2)}, pivot[] = {EXACT(0), EXACT(-4), EXACT(4)};
    row_cancel(&arena, row, row, row[1], pivot, pivot[1], 3);
    assert_true(row_equal(row, (Exact[]){EXACT(1), EXACT(0), EXACT(2)}, 3));
    assert_true(exact_equal(row_dot(&arena, row, pivot, 3), EXACT(8)));
    arena_destroy(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_agrees_with_gmp),
        cmocka_unit_test(only_finite_integers_convert_back),
        cmocka_unit_test(cancelling_keeps_the_direction_and_normalises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
