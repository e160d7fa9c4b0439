// What the solver proves, beside near misses that it must leave open.
// options: effort=deep
#include <assert.h>
#include <stdlib.h>

unsigned input(void);
void meddle(void);
int shared;

void wrapping(unsigned a, unsigned b) {
    assert((a ^ b) + 2 * (a & b) == a + b); // proved: assertion
    assert(a + b >= a);                     // witnessed: assertion
}

void arrays(unsigned i, unsigned j) {
    int a[16] = {0};
    a[i % 16] = 1;
    a[j % 16] = 2;
    assert(a[i % 16] == 1 || i % 16 == j % 16); // proved: assertion
    assert(a[i % 16] == 1);                     // witnessed: assertion
}

void aliases(unsigned *p, unsigned *q) {
    unsigned before = *p;
    *q = before ^ 1;
    assert(*p == before); // alarm: assertion
}

void after_unknown_code(unsigned x) {
    shared = (int)(x & 6);
    meddle();
    assert((shared & 1) == 0); // alarm: assertion
}

void escaped_in_a_loop(unsigned x) {
    int local = (int)(x & 6), *other = &shared;
    while (input()) {
        *other = 1;
        other = &local;
    }
    assert((local & 1) == 0); // alarm: assertion
}

int huge_index(long i) {
    int *p = calloc(4, sizeof *p);
    return p && (i & 0x3fffffffffffffff) == 0 ? p[i] : 0; // alarm: out-of-bounds
}

static unsigned half(unsigned even) {
    assert(even % 2 == 0); // proved: assertion
    return even / 2;
}

unsigned first_caller(unsigned x) {
    return half(x * (x + 1) & 255);
}

unsigned second_caller(unsigned x) {
    return half(x ^ (x & 1));
}

static unsigned third(unsigned x) {
    return 9 / (x ^ (x >> 1)); // alarm: division-by-zero
}

unsigned careful_caller(unsigned x) {
    return x ? third(x) : 0;
}

unsigned (*careless_caller(void))(unsigned) {
    return third;
}

void needs_predicates(unsigned key) {
    unsigned x = key, turns = 0;
    while (input()) {
        x ^= 0x55;
        turns ^= 1;
    }
    assert(turns != 0 || x == key); // proved: assertion
    assert(x == key);               // witnessed: assertion
}

unsigned value_of_the_last_iteration(unsigned n) {
    unsigned seen = 0;
    for (unsigned i = 0; i < 3; i++) {
        seen = i ^ n;
        if (seen == 6)
            break;
    }
    assert(seen == 6 || seen == (n ^ 2)); // proved: assertion
    return 1 / (seen ^ 9);                // witnessed: division-by-zero
}

int one_fault_hides_no_other(int i) {
    int a[4] = {0}, b[4] = {0};
    if (i < 0 || i > 4)
        return 0;
    a[i] = 1;    // witnessed: out-of-bounds
    return b[i]; // warning: out-of-bounds
}
