// Intervals against concrete execution: all of them up to 3 bits, all spans at 5, and edge cases up to 128.
#include "domains/interval/halves.h"
#include "test/domains/testing.h"

enum { MEMBER_LIMIT = 16 };

// An interval with some of its members, and all of them if it is complete.
typedef struct {
    Interval interval;
    Natural members[MEMBER_LIMIT];
    size_t count;
    bool is_complete;
} Sample;

static bool is_less(unsigned bits, bool is_signed, Natural a, Natural b) {
    return is_signed ? signed_value(bits, a) < signed_value(bits, b) : a < b;
}

static bool is_defined(Arithmetic operation, unsigned bits, Natural a, Natural b) {
    if (operation == ARITHMETIC_SDIV || operation == ARITHMETIC_SREM)
        return b != 0 && (a != sign_bit(bits) || b != width_mask(bits));
    if (operation == ARITHMETIC_UDIV || operation == ARITHMETIC_UREM)
        return b != 0;
    return operation < ARITHMETIC_SHL || operation > ARITHMETIC_ASHR || b < bits;
}

static Natural execute(Arithmetic operation, unsigned bits, Natural a, Natural b) {
    Integer x = signed_value(bits, a);
    Integer y = signed_value(bits, b);
    switch (operation) {
    case ARITHMETIC_ADD:
        return a + b;
    case ARITHMETIC_SUB:
        return a - b;
    case ARITHMETIC_MUL:
        return a * b;
    case ARITHMETIC_SDIV:
        return (Natural)(x / y);
    case ARITHMETIC_UDIV:
        return a / b;
    case ARITHMETIC_SREM:
        return (Natural)(x % y);
    case ARITHMETIC_UREM:
        return a % b;
    case ARITHMETIC_SHL:
        return a << b;
    case ARITHMETIC_LSHR:
        return a >> b;
    case ARITHMETIC_ASHR:
        return (Natural)(x >> b);
    case ARITHMETIC_AND:
        return a & b;
    case ARITHMETIC_OR:
        return a | b;
    case ARITHMETIC_XOR:
        return a ^ b;
    case ARITHMETIC_SMIN:
        return x < y ? a : b;
    case ARITHMETIC_SMAX:
        return x < y ? b : a;
    case ARITHMETIC_UMIN:
        return a < b ? a : b;
    default:
        return a < b ? b : a;
    }
}

// Decides by whether the inverse operation undoes the wrapped result.
static bool overflows(Arithmetic operation, bool is_signed, unsigned bits, Natural a, Natural b) {
    if (operation == ARITHMETIC_SDIV)
        return is_signed && b != 0 && !is_defined(operation, bits, a, b);
    if (!is_defined(operation, bits, a, b))
        return a != 0;
    Natural result = execute(operation, bits, a, b) & width_mask(bits);
    if (operation == ARITHMETIC_ADD)
        return is_less(bits, is_signed, result, a) != is_less(bits, is_signed, b, 0);
    if (operation == ARITHMETIC_SUB)
        return is_less(bits, is_signed, a, result) != is_less(bits, is_signed, b, 0);
    Arithmetic shift = is_signed ? ARITHMETIC_ASHR : ARITHMETIC_LSHR;
    Arithmetic division = is_signed ? ARITHMETIC_SDIV : ARITHMETIC_UDIV;
    Arithmetic inverse = operation == ARITHMETIC_SHL ? shift : division;
    if (!is_defined(inverse, bits, result, b))
        return b != 0;
    return (execute(inverse, bits, result, b) & width_mask(bits)) != a;
}

static bool holds(Comparison comparison, unsigned bits, Natural a, Natural b) {
    if (a == b)
        return comparison == COMPARE_EQ || comparison == COMPARE_SLE || comparison == COMPARE_ULE;
    if (comparison == COMPARE_EQ || comparison == COMPARE_NE)
        return comparison == COMPARE_NE;
    return is_less(bits, comparison == COMPARE_SLT || comparison == COMPARE_SLE, a, b);
}

static void include(Interval *hull, Natural pattern) {
    *hull = interval_join(*hull, interval_constant(hull->bits, (Integer)pattern));
}

static void check_result(Interval actual, Interval hull, bool must_be_least) {
    assert_int_equal(actual.bits, hull.bits);
    assert_true(interval_includes(actual, hull));
    assert_true(!must_be_least || interval_includes(hull, actual));
    assert_true(actual.is_empty || (interval_contains(actual, actual.signed_low) &&
                                    interval_contains(actual, actual.signed_high) &&
                                    interval_contains(actual, (Integer)actual.unsigned_low) &&
                                    interval_contains(actual, (Integer)actual.unsigned_high)));
}

static void check_truth(Truth actual, size_t true_count, const Sample *a, const Sample *b) {
    size_t total = a->count * b->count;
    if (actual != TRUTH_UNKNOWN)
        assert_int_equal(true_count, actual == TRUTH_TRUE ? total : 0);
    else if (a->is_complete && b->is_complete && total)
        assert_in_range(true_count, 1, total - 1);
}

static void check_arithmetic(Arithmetic operation, const Sample *a, const Sample *b) {
    unsigned bits = a->interval.bits;
    Interval hull = interval_empty(bits);
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            if (is_defined(operation, bits, a->members[i], b->members[j]))
                include(&hull, execute(operation, bits, a->members[i], b->members[j]));
    bool is_optimal = operation <= ARITHMETIC_SUB || operation >= ARITHMETIC_ASHR || a->count * b->count <= 1;
    check_result(interval_apply(operation, a->interval, b->interval), hull,
                 is_optimal && a->is_complete && b->is_complete);
}

static void check_overflow(Arithmetic operation, bool is_signed, const Sample *a, const Sample *b) {
    size_t count = 0;
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            count += overflows(operation, is_signed, a->interval.bits, a->members[i], b->members[j]);
    check_truth(interval_overflows(operation, is_signed, a->interval, b->interval), count, a, b);
}

static void check_comparison(Comparison comparison, const Sample *a, const Sample *b) {
    unsigned bits = a->interval.bits;
    Interval hulls[] = {interval_empty(bits), interval_empty(bits)};
    size_t count = 0;
    for (size_t i = 0; i < a->count; i++) {
        for (size_t j = 0; j < b->count; j++) {
            if (holds(comparison, bits, a->members[i], b->members[j])) {
                include(&hulls[0], a->members[i]);
                include(&hulls[1], b->members[j]);
                count++;
            }
        }
    }
    check_truth(interval_compare(comparison, a->interval, b->interval), count, a, b);
    Interval shrunk[] = {a->interval, b->interval};
    bool is_possible = interval_assume(comparison, &shrunk[0], &shrunk[1]);
    assert_int_equal(is_possible, !shrunk[0].is_empty);
    for (size_t i = 0; i < COUNT_OF(shrunk); i++)
        check_result(shrunk[i], hulls[i], a->is_complete && b->is_complete);
}

static void check_pair(const Sample *a, const Sample *b) {
    static const Arithmetic overflowing[] = {ARITHMETIC_ADD, ARITHMETIC_SUB, ARITHMETIC_MUL, ARITHMETIC_SHL,
                                             ARITHMETIC_SDIV};
    for (int operation = ARITHMETIC_ADD; operation <= ARITHMETIC_UMAX; operation++)
        check_arithmetic((Arithmetic)operation, a, b);
    for (size_t i = 0; i < 2 * COUNT_OF(overflowing); i++)
        check_overflow(overflowing[i / 2], i % 2, a, b);
    for (int comparison = COMPARE_EQ; comparison <= COMPARE_ULE; comparison++)
        check_comparison((Comparison)comparison, a, b);
}

static void check_unary(const Sample *a, unsigned new_bits, Range limits) {
    unsigned bits = a->interval.bits;
    Interval magnitudes = interval_empty(bits);
    Interval resized[] = {interval_empty(new_bits), interval_empty(new_bits)};
    Interval clamped[] = {interval_empty(bits), interval_empty(bits)};
    for (size_t i = 0; i < a->count; i++) {
        Natural pattern = a->members[i];
        Integer value = signed_value(bits, pattern);
        include(&magnitudes, natural_magnitude(value));
        include(&resized[false], pattern);
        include(&resized[true], (Natural)value);
        if (range_contains(limits, (Integer)natural_min(pattern, INTEGER_MAX)))
            include(&clamped[false], pattern);
        if (range_contains(limits, value))
            include(&clamped[true], pattern);
    }
    check_result(interval_absolute(a->interval), magnitudes, a->is_complete);
    for (int is_signed = 0; is_signed < 2; is_signed++) {
        check_result(interval_resize(a->interval, new_bits, is_signed), resized[is_signed], a->is_complete);
        check_result(interval_clamp(a->interval, is_signed, limits), clamped[is_signed], a->is_complete);
        check_result(interval_wrap(bits, interval_range(a->interval, is_signed)), a->interval, false);
    }
}

static void add_member(Sample *sample, Natural pattern) {
    include(&sample->interval, pattern);
    sample->members[sample->count++] = pattern;
}

// Each interval is the hull of exactly one set that has all of the hull's members.
static size_t list_intervals(unsigned bits, Sample *samples) {
    size_t count = 0;
    for (unsigned set = 0; set < 1U << (1U << bits); set++) {
        Sample sample = {.interval = interval_empty(bits), .is_complete = true};
        size_t hull_size = 0;
        for (unsigned pattern = 0; pattern < 1U << bits; pattern++)
            if (set >> pattern & 1)
                add_member(&sample, pattern);
        for (unsigned pattern = 0; pattern < 1U << bits; pattern++)
            hull_size += interval_contains(sample.interval, pattern);
        if (hull_size == sample.count)
            samples[count++] = sample;
    }
    return count;
}

static void every_small_interval(void **state) {
    (void)state;
    static const size_t expected_counts[] = {4, 16, 121};
    Sample samples[256];
    for (unsigned bits = 1; bits <= 3; bits++) {
        size_t count = list_intervals(bits, samples);
        assert_int_equal(count, expected_counts[bits - 1]);
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; j < count; j++)
                check_pair(&samples[i], &samples[j]);
            for (int j = 0; j < 14 * 14; j++)
                check_unary(&samples[i], 1 + (j % 5), (Range){(j / 14) - 5, (j % 14) - 5});
        }
    }
}

static Sample span_sample(unsigned bits, unsigned low, unsigned high) {
    Sample sample = {.interval = interval_empty(bits), .is_complete = true};
    for (unsigned pattern = low; pattern <= high; pattern++)
        add_member(&sample, pattern);
    return sample;
}

// The bounds of bit operations have cases that need more than the two value bits of the test above.
static void bit_operations_on_every_span(void **state) {
    (void)state;
    for (unsigned i = 0; i < 256; i++) {
        Sample a = span_sample(5, i / 16, i % 16);
        for (unsigned j = 0; j < 256 && a.count; j++) {
            Sample b = span_sample(5, j / 16, j % 16);
            for (int operation = ARITHMETIC_AND; operation <= ARITHMETIC_XOR; operation++)
                check_arithmetic((Arithmetic)operation, &a, &b);
        }
    }
}

static Sample random_sample(Random *random, unsigned bits) {
    Sample sample = {.interval = interval_empty(bits)};
    for (int count = random_between(random, 1, 3); count > 0; count--)
        add_member(&sample, random_edge_case(random, bits));
    sample.is_complete = sample.count == 1;
    for (int attempt = 0; attempt < 8 && !sample.is_complete; attempt++) {
        Natural pattern = random_edge_case(random, bits);
        if (interval_contains(sample.interval, (Integer)pattern))
            add_member(&sample, pattern);
    }
    return sample;
}

static void edge_cases_at_each_width(void **state) {
    (void)state;
    static const unsigned widths[] = {1, 4, 8, 32, 63, 64, 65, 127, 128};
    Random random = {1};
    for (size_t round = 0; round < 18000; round++) {
        unsigned bits = widths[round % COUNT_OF(widths)];
        Sample a = random_sample(&random, bits);
        Sample b = random_sample(&random, bits);
        check_pair(&a, &b);
        check_unary(&a, widths[random_below(&random, COUNT_OF(widths))], interval_range(b.interval, true));
    }
}

static void wrapping_is_optimal(void **state) {
    (void)state;
    for (int low = -20; low <= 20; low++) {
        Interval hull = interval_empty(4);
        for (int high = low; high <= low + 20; high++) {
            include(&hull, (Natural)high);
            check_result(interval_wrap(4, (Range){low, high}), hull, true);
        }
    }
    check_result(interval_wrap(128, (Range){0, INTEGER_MAX}), interval_full(128), true);
}

static Range apply_to_ints(Arithmetic operation, Range a, Range b) {
    return interval_range(interval_apply(operation, interval_wrap(32, a), interval_wrap(32, b)), true);
}

static void common_idioms_are_precise(void **state) {
    (void)state;
    Range any = range_of_type(32, true);
    ASSERT_RANGE(apply_to_ints(ARITHMETIC_SREM, any, range_point(8)), -7, 7);
    ASSERT_RANGE(apply_to_ints(ARITHMETIC_UREM, (Range){2, 5}, (Range){6, 99}), 2, 5);
    ASSERT_RANGE(apply_to_ints(ARITHMETIC_MUL, (Range){-3, 4}, (Range){-5, 2}), -20, 15);
    ASSERT_RANGE(apply_to_ints(ARITHMETIC_SDIV, (Range){10, 20}, (Range){-2, 5}), -20, 20);
    ASSERT_RANGE(apply_to_ints(ARITHMETIC_SHL, (Range){-1, 3}, (Range){0, 4}), -16, 48);
    ASSERT_RANGE(apply_to_ints(ARITHMETIC_LSHR, any, range_point(24)), 0, 255);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_interval),      cmocka_unit_test(bit_operations_on_every_span),
        cmocka_unit_test(edge_cases_at_each_width),  cmocka_unit_test(wrapping_is_optimal),
        cmocka_unit_test(common_idioms_are_precise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
