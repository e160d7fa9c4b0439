// Floating-point intervals against execution in float, double and long double, in each rounding mode.
#include "domains/real.h"
#include "test/domains/testing.h"

#include <fenv.h>
#include <float.h>
#include <tgmath.h>

#pragma STDC FENV_ACCESS ON

enum { ROUNDS = 60000 };

static const unsigned formats[] = {32, 64, 80};
static const int rounding_modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

static long double in_format(unsigned bits, long double value) {
    if (bits == 32)
        return (float)value;
    return bits == 64 ? (double)value : value;
}

static long double random_number(Random *random, unsigned bits) {
    static const long double special[] = {0,        0,        1,        2,        0.5,          0.1L,
                                          10,       0x1p24,   0x1p53,   0x1p63,   0x1p127,      FLT_MAX,
                                          FLT_MIN,  DBL_MAX,  DBL_MIN,  LDBL_MAX, FLT_TRUE_MIN, DBL_TRUE_MIN,
                                          LDBL_MIN, INFINITY, INFINITY, NAN};
    static const int spreads[] = {3, 70, 150, 1100};
    int spread = spreads[random_below(random, COUNT_OF(spreads))];
    long double fraction = (long double)(uint64_t)random_pattern(random) * 0x1p-64L;
    long double value = ldexp(fraction, random_between(random, -spread, spread));
    if (random_below(random, 2))
        value = special[random_below(random, COUNT_OF(special))];
    return in_format(bits, random_below(random, 2) ? value : -value);
}

static Real enclose(long double value) {
    double nearest = (double)value;
    if (isnan(value))
        return real_point(NAN);
    return (Real){nearest > value ? nextafter(nearest, -HUGE_VAL) : nearest,
                  nearest < value ? nextafter(nearest, HUGE_VAL) : nearest, false};
}

static Real random_around(Random *random, unsigned bits, long double member) {
    Real set = enclose(member);
    for (int count = random_between(random, 0, 2); count > 0; count--)
        set = real_join(set, enclose(random_number(random, bits)));
    return set;
}

#define ASSERT_MEMBER(set, value) assert_true(real_includes(set, enclose(value)))
#define ASSERT_BOUNDS(set, least, greatest) assert_true((set).low == (least) && (set).high == (greatest))

// In the order of RealBinary and RealUnary.
#define BINARY_RESULTS(x, y)                                                                                 \
    {(x) + (y), (x) - (y), (x) * (y), (x) / (y), fmod(x, y), fmin(x, y), fmax(x, y), copysign(x, y)}
#define UNARY_RESULTS(x) {-(x), fabs(x), (x) * (x), sqrt(x), floor(x), ceil(x), trunc(x), rint(x), (x)}

typedef struct {
    long double binary[REAL_COPYSIGN + 1];
    long double unary[REAL_RESIZE + 1];
} Results;

#define RESULTS(x, y) ((Results){BINARY_RESULTS(x, y), UNARY_RESULTS(x)})

static Results execute(unsigned bits, long double x, long double y) {
    if (bits == 32)
        return RESULTS((float)x, (float)y);
    return bits == 64 ? RESULTS((double)x, (double)y) : RESULTS(x, y);
}

static void arithmetic_holds_in_every_rounding_mode(void **state) {
    (void)state;
    Random random = {1};
    for (size_t i = 0; i < ROUNDS; i++) {
        unsigned bits = formats[i % COUNT_OF(formats)];
        long double x = random_number(&random, bits);
        long double y = random_number(&random, bits);
        Real a = random_around(&random, bits, x);
        Real b = random_around(&random, bits, y);
        fesetround(rounding_modes[i % COUNT_OF(rounding_modes)]);
        Results results = execute(bits, x, y);
        long double narrowed = in_format(32, x);
        fesetround(FE_TONEAREST);
        for (int operation = REAL_ADD; operation <= REAL_COPYSIGN; operation++)
            ASSERT_MEMBER(real_binary((RealBinary)operation, bits, a, b), results.binary[operation]);
        for (int operation = REAL_NEGATE; operation <= REAL_RESIZE; operation++)
            ASSERT_MEMBER(real_unary((RealUnary)operation, bits, a), results.unary[operation]);
        ASSERT_MEMBER(real_unary(REAL_RESIZE, 32, a), narrowed);
    }
}

static unsigned outcome_of(long double x, long double y) {
    return (x == y ? REAL_EQUAL : 0) | (x > y ? REAL_GREATER : 0) | (x < y ? REAL_LESS : 0) |
           (isunordered(x, y) ? REAL_UNORDERED : 0);
}

static void comparisons_keep_every_satisfying_pair(void **state) {
    (void)state;
    Random random = {2};
    for (size_t i = 0; i < ROUNDS; i++) {
        unsigned bits = formats[i % COUNT_OF(formats)];
        long double x = random_number(&random, bits);
        long double y = i % 4 ? random_number(&random, bits) : in_format(bits, nextafter(x, 0.0L));
        Real a = random_around(&random, bits, x);
        Real b = random_around(&random, bits, y);
        Real widened = real_widen(a, b);
        assert_true(real_includes(widened, a) && real_includes(widened, b));
        assert_true(real_compare(a, b) & outcome_of(x, y));
        assert_true(real_assume(outcome_of(x, y) | random_below(&random, 16), bits, &a, &b));
        ASSERT_MEMBER(a, x);
        ASSERT_MEMBER(b, y);
    }
}

static void conversions_keep_every_value(void **state) {
    (void)state;
    Random random = {3};
    for (size_t i = 0; i < ROUNDS; i++) {
        unsigned bits = formats[i % COUNT_OF(formats)];
        Integer integer = (Integer)random_edge_case(&random, 128);
        fesetround(rounding_modes[i % COUNT_OF(rounding_modes)]);
        long double converted = in_format(bits, (long double)integer);
        fesetround(FE_TONEAREST);
        ASSERT_MEMBER(real_from_range(bits, range_point(integer)), converted);
        assert_true(range_contains(real_preimage(bits, random_around(&random, bits, converted)), integer));
        long double x = random_number(&random, bits);
        if (fabs(x) < 0x1p127)
            assert_true(range_contains(real_truncate(random_around(&random, bits, x)), (Integer)x));
    }
}

static void exact_results_stay_exact(void **state) {
    (void)state;
    ASSERT_BOUNDS(real_binary(REAL_MUL, 32, real_point(1), real_point(10)), 10, 10);
    ASSERT_BOUNDS(real_binary(REAL_MUL, 64, (Real){0, 1, false}, real_point(0.1)), 0, 0.1);
    ASSERT_BOUNDS(real_binary(REAL_DIV, 80, real_point(3), real_point(-4)), -0.75, -0.75);
    ASSERT_BOUNDS(real_binary(REAL_ADD, 64, real_point(1), real_point(0x1p-80)), 1, 1 + DBL_EPSILON);
    ASSERT_BOUNDS(real_unary(REAL_SQRT, 64, (Real){0, 49, false}), 0, 7);
    ASSERT_BOUNDS(real_binary(REAL_MAX, 64, real_full(), real_point(0)), 0, INFINITY);
    ASSERT_RANGE(real_truncate(real_binary(REAL_REM, 64, real_full(), real_point(10))), -9, 9);
    ASSERT_RANGE(real_preimage(80, (Real){-INFINITY, 3037000499.98, false}), INTEGER_MIN, 3037000499);
    ASSERT_RANGE(real_preimage(32, real_point(0x1p25)), (1 << 25) - 1, (1 << 25) + 3);
}

static void denormals_may_be_flushed(void **state) {
    (void)state;
    ASSERT_MEMBER(real_point(FLT_TRUE_MIN), 0);
    ASSERT_MEMBER(real_binary(REAL_MUL, 32, real_point(FLT_MIN), real_point(-0.5)), 0);
    ASSERT_MEMBER(real_binary(REAL_DIV, 64, real_point(DBL_MIN), real_point(2)), 0);
}

static void strict_comparisons_step_in_narrow_formats(void **state) {
    (void)state;
    const double expected[] = {1 - (FLT_EPSILON / 2), 1 - (DBL_EPSILON / 2), 1};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Real a = real_full();
        Real b = real_point(1);
        assert_true(real_assume(REAL_LESS, formats[i], &a, &b));
        assert_true(a.high == expected[i] && !a.may_be_nan);
        assert_false(real_assume(REAL_GREATER | REAL_UNORDERED, formats[i], &a, &b));
    }
}

static void widening_ends(void **state) {
    (void)state;
    Real set = real_point(-5);
    for (int step = 0; step < 6; step++)
        set = real_widen(set, real_binary(REAL_ADD, 64, set, (Real){-1, 1, false}));
    ASSERT_BOUNDS(set, -INFINITY, INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_holds_in_every_rounding_mode),
        cmocka_unit_test(comparisons_keep_every_satisfying_pair),
        cmocka_unit_test(conversions_keep_every_value),
        cmocka_unit_test(exact_results_stay_exact),
        cmocka_unit_test(denormals_may_be_flushed),
        cmocka_unit_test(strict_comparisons_step_in_narrow_formats),
        cmocka_unit_test(widening_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
