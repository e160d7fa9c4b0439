// What every test of the domains needs: cmocka, and reproducible random numbers.
#ifndef AI_TEST_DOMAINS_TESTING_H
#define AI_TEST_DOMAINS_TESTING_H

#include "domains/natural.h"
#include "domains/support/arena.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

typedef struct {
    uint64_t state;
} Random;

// The high half of a linear congruential generator.
static inline uint32_t random_word(Random *random) {
    random->state = (random->state * UINT64_C(6364136223846793005)) + 1;
    return (uint32_t)(random->state >> 32);
}

static inline uint32_t random_below(Random *random, size_t limit) {
    return (uint32_t)(((uint64_t)random_word(random) * limit) >> 32);
}

static inline int random_between(Random *random, int low, int high) {
    return low + (int)random_below(random, (size_t)high - low + 1);
}

static inline Natural random_pattern(Random *random) {
    Natural pattern = 0;
    for (int i = 0; i < 4; i++)
        pattern = pattern << 32 | random_word(random);
    return pattern;
}

// Mostly next to zero or to a power of two, of either sign.
static inline Natural random_edge_case(Random *random, unsigned bits) {
    unsigned position = random_below(random, 2) ? bits - 1 : random_below(random, bits);
    Natural bases[] = {0, (Natural)1 << position, random_pattern(random) >> (127 - position), bits};
    Natural pattern = bases[random_below(random, COUNT_OF(bases))];
    pattern += (Natural)random_between(random, -2, 2);
    return (random_below(random, 3) ? pattern : -pattern) & (~(Natural)0 >> (128 - bits));
}

#define ASSERT_RANGE(range, low, high) assert_true(range_equal(range, (Range){low, high}))

#endif
