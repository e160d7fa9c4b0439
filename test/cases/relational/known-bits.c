// Classes and bits that follow from how a value was computed, which need no domain.
#include <assert.h>

void alignment(unsigned n) {
    unsigned rounded = (n + 7) & ~7u;
    assert(rounded % 8 == 0);     // proved: assertion
    assert((rounded & 3) == 0);   // proved: assertion
    assert(rounded != 12);        // proved: assertion
    assert((rounded & 15) == 0);  // alarm: assertion
}

void alignment_may_wrap(unsigned n) {
    assert(((n + 7) & ~7u) >= n); // alarm: assertion
}

void shifts(unsigned x) {
    assert(((x << 3) & 7) == 0);            // proved: assertion
    assert((((x | 0x100) >> 4) & 16) != 0); // proved: assertion
    assert(((x << 3) & 8) == 0);            // alarm: assertion
}

void sign_is_shifted_in(int x) {
    assert(((x >> 4) & 0x40000000) == 0); // alarm: assertion
}

void fields(unsigned x, unsigned y) {
    unsigned packed = (x & 0xF0) | (y & 0x03);
    assert((packed & 0x0C) == 0); // proved: assertion
    assert(packed != 0x14);       // proved: assertion
    assert((packed ^ 4) & 4);     // proved: assertion
    assert(packed != 0x13);       // alarm: assertion
}

void odd_numbers(unsigned x, unsigned y) {
    assert((x | 1) != 0);         // proved: assertion
    assert(2 * x + 1 != 2 * y);   // proved: assertion
    assert(3 * x + 1 != 3 * y);   // alarm: assertion
}

void multiples(unsigned short small, unsigned large) {
    assert(small * 3u % 3 == 0); // proved: assertion
    assert(large * 12 % 4 == 0); // proved: assertion
    assert(large * 12 % 3 == 0); // alarm: assertion
}

void negative_multiples(short x) {
    assert((4 * x + 1) % 4 != 0); // proved: assertion
    assert((4 * x + 1) % 4 == 1); // alarm: assertion
}

void either_size(int is_wide, unsigned count) {
    unsigned size = 4;
    if (is_wide)
        size = 12;
    assert(size % 8 == 4);         // proved: assertion
    assert(size * count % 4 == 0); // proved: assertion
}
