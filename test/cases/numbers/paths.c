// Guards that are not next to what they guard.
#include <assert.h>

int input(void);
static int table[8];

int one_fault_does_not_hide_the_next(int x) {
    int a[4];
    for (int i = 0; i <= 4; i++)
        a[i] = 0; // warning: out-of-bounds
    int d = 0;
    int quotient = x / d; // error: division-by-zero
    assert(d == 1);       // error: assertion
    return quotient / d;  // error: division-by-zero
}

int never_reached(int x) {
    if (x > 3 && x < 2)
        return table[x]; // unreachable: out-of-bounds
    return 0;
}

int uninitialised(int set) {
    int i;
    if (set)
        i = 3;
    return table[i]; // unproved: out-of-bounds
}

int error_code(int i) {
    int status = 0;
    if (i < 0)
        status = -1;
    else if (i >= 8)
        status = -2;
    if (status != 0)
        return status;
    return table[i]; // proved: out-of-bounds
}

int wrong_error_code(int i) {
    int status = 0;
    if (i < 0)
        status = -1;
    else if (i > 8)
        status = -2;
    if (status != 0)
        return status;
    return table[i]; // reported: out-of-bounds
}

int sum_in_guard(short i, short j) {
    if (i + j < 0 || i + j >= 8)
        return 0;
    return table[i + j]; // proved: out-of-bounds
}

int three_terms(unsigned char offset, unsigned char length, unsigned char size) {
    if (offset + length > size)
        return 0;
    assert(length <= size - offset); // proved: assertion
    assert(length < size - offset);  // alarm: assertion
    return 1;
}

void default_case(int k) {
    switch (k & 1) {
    case 0:
    case 1:
        return;
    default:
        assert(0); // unreachable: assertion
    }
}

void unknown_default_case(int k) {
    switch (k) {
    case 0:
        return;
    default:
        assert(0); // unproved: assertion
    }
}

int swapped(void) {
    int a = 0, b = 7;
    while (input()) {
        int t = a;
        a = b;
        b = t;
    }
    return table[a] | table[b] | 10 / a; // proved: out-of-bounds // alarm: division-by-zero
}
