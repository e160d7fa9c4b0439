// Example 4.5 of Chen's thesis, and the join of its table 4.2.
// options: domain=smt-linear
#include <assert.h>

int input(void);

void two_counters(short z) {
    int x = 2, y = z + 5;
    while (input() && x < 1000) {
        x = x + 1;
        y = y + 3;
    }
    assert(3 * x - y + z == 1); // proved: assertion
    assert(x >= 2);             // proved: assertion
    assert(x >= 3);             // alarm: assertion
}

void hull(signed char a, signed char b) {
    int x, y;
    if (input()) {
        if (a - 2 * b < 6 || a + 2 * b > 10 || b < 0)
            return;
        x = a, y = b;
    } else {
        if (b - 2 * a < 2 || b + 2 * a > 10 || a < 1)
            return;
        x = b, y = a;
    }
    assert(x + 2 * y >= 6); // proved: assertion
    assert(x + 2 * y >= 7); // alarm: assertion
}
