// C's machine integers, with the default options.
// hosts: clang
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

static int table[8];

int constant_division(void) {
    return 1 / 0; // error: division-by-zero
}

int constant_overflow(void) {
    return INT_MAX + 1; // error: signed-overflow
}

int zero_by_arithmetic(int x) {
    int d = 4;
    d -= 4;
    return x % d; // error: division-by-zero
}

int guarded(int d) {
    if (d == 0)
        return 0;
    return 100 / d; // proved: division-by-zero
}

int guarded_but_minus_one(int x, int d) {
    if (d == 0)
        return 0;
    return x / d; // alarm: signed-overflow
}

int sum_of_unknowns(int a, int b) {
    return a + b; // unproved: signed-overflow
}

int magnitude(int x) {
    return x < 0 ? -x : x; // alarm: signed-overflow
}

int promoted(short a, short b) {
    return a * b; // proved: signed-overflow
}

int promoted_unsigned(uint16_t a, uint16_t b) {
    return a * b; // alarm: signed-overflow
}

int top_byte(uint8_t b) {
    return b << 24; // alarm: invalid-shift
}

uint32_t bit(unsigned n) {
    return 1u << (n & 31); // proved: invalid-shift
}

int masked(int x) {
    return table[x & 7]; // proved: out-of-bounds
}

int signed_remainder(int x) {
    return table[x % 8]; // reported: out-of-bounds
}

int unsigned_remainder(uint64_t x) {
    return table[x % 8]; // proved: out-of-bounds
}

int one_comparison(int i) {
    if ((unsigned)i >= 8)
        return 0;
    return table[i]; // proved: out-of-bounds
}

int digit(int c) {
    int is_octal = c >= '0' && c <= '7';
    if (!is_octal)
        return 0;
    return table[c - '0']; // proved: out-of-bounds
}

int by_case(int k) {
    switch (k) {
    case 1:
    case 5:
        return table[k]; // proved: out-of-bounds
    case 8:
        return table[k]; // error: out-of-bounds
    }
    return 0;
}

void count_down(void) {
    for (size_t i = 8; i-- > 0;)
        table[i] = 0; // proved: out-of-bounds
}

int inner_dimension(int j) {
    static int grid[4][4];
    if (j < 0 || j > 4)
        return 0;
    return grid[1][j]; // reported: out-of-bounds
}
