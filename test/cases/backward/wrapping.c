// Failures that only machine integers allow, which the backward analysis must not refute.
#include <assert.h>

int table[10];

void successor_wraps(unsigned x) {
    unsigned y = x + 1;
    assert(y > x); // alarm: assertion
}

int predecessor_wraps(unsigned n) {
    return n <= 10 ? table[n - 1] : 0; // alarm: out-of-bounds
}

int truncation_gives_zero(int x) {
    return x > 0 ? 100 / (unsigned char)x : 0; // alarm: division-by-zero
}

int product_wraps_to_zero(unsigned x) {
    return x > 0 ? 100 / (x * 4) : 0; // alarm: division-by-zero
}

void negative_is_large(int x, unsigned limit) {
    if ((unsigned)x > limit)
        assert(x > 0); // alarm: assertion
}

void extension_keeps_the_sign(int x) {
    unsigned long wide = x;
    assert(wide <= 4294967295); // alarm: assertion
}

void quotient_rounds_to_zero(int x) {
    if (x < 0)
        assert(x / 2 < 0); // alarm: assertion
}

int checked_after_a_certain_overflow(int n) {
    int largest = 2147483647;
    table[0] = largest + 1; // error: signed-overflow
    return table[n];        // alarm: out-of-bounds
}

int checked_after_a_false_assertion(int n) {
    int zero = 0;
    assert(zero > 0); // error: assertion
    return table[n];  // alarm: out-of-bounds
}
