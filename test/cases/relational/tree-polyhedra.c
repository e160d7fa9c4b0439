// The example of section 6.6 of Junjie Chen's thesis, with its strongest invariant at the loop's head.
// options: domain=tree:polyhedra
#include <assert.h>

void up_then_down(void) {
    int x = 0, y = 0;
    for (;;) {
        int sum = x + y; // proved: signed-overflow
        if (y < 0)
            break;
        if (x <= 50) {
            assert(x >= 0); // proved: assertion
            assert(x == y); // proved: assertion
            y++;
        } else {
            assert(x <= 102);   // proved: assertion
            assert(sum == 102); // proved: assertion
            y--;
        }
        x++;
    }
    assert(x == 103); // proved: assertion
    assert(y == -1);  // proved: assertion
}
