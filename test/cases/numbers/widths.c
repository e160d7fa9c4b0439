// Every integer width, in both views.
#include <stdint.h>

static int table[8];

int wide_product(int64_t a, int64_t b) {
    __int128 product = (__int128)a * b; // proved: signed-overflow
    return product > 0;
}

int wide_sum(__int128 a) {
    return a + 1 > 0; // unproved: signed-overflow
}

int wide_guard(unsigned __int128 i) {
    return i < 8 ? table[i] : 0; // proved: out-of-bounds
}

int wide_divisor(__int128 d) {
    return d ? (int)(100 / d) : 0; // proved: division-by-zero
}

int odd_width(unsigned _BitInt(3) i) {
    return table[i]; // proved: out-of-bounds
}

int wraps_to_zero(uint8_t x) {
    if (x != 255)
        return 0;
    x++;
    return 100 / x; // error: division-by-zero
}

int truncated_divisor(int x) {
    if (x == 0)
        return 0;
    return 100 / (uint8_t)x; // alarm: division-by-zero
}

int multiple_wraps(unsigned x) {
    if (x == 0)
        return 0;
    return 100u / (x * 16); // alarm: division-by-zero
}

int unsigned_below_zero(unsigned n) {
    if (n > 8)
        return 0;
    return table[n - 1]; // alarm: out-of-bounds
}

int either_sign(int negative) {
    return 100 / (negative ? -1 : 1); // proved: division-by-zero
}

int differ(int a, int b) {
    if (a < 0 || b < 0 || a == b)
        return 0;
    return 100 / (a - b); // proved: division-by-zero
}

int shifted_guard(unsigned x) {
    if (x >> 4 >= 8)
        return 0;
    return table[x >> 4] + table[x / 16]; // proved: out-of-bounds
}
