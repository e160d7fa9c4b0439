// Example 3.2.4 of Chen's thesis. The counter is bounded so that nothing overflows.
// options: domain=smt-affine
#include <assert.h>

int input(void);

void three_counters(void) {
    int x = 2, y = 3, z = 5;
    while (input() && x < 1000) {
        x = x + 1;
        y = y + 2;
        z = z + 3;
    }
    assert(3 * x - z == 1);      // proved: assertion
    assert(3 * y - 2 * z == -1); // proved: assertion
    assert(x + y != z + 1);      // proved: assertion
    assert(y != 2 * x - 1 || x == 2); // alarm: assertion
}
