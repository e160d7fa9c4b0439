// The solver's domains as leaves of a decision tree.
// options: domain=tree:smt-affine
#include <assert.h>

void sign(int choice) {
    int x = choice > 0 ? 1 : -1, y = 2 * x;
    assert(y == 2 * x); // proved: assertion
    assert(x != 0);     // proved: assertion
    assert(y == 2);     // alarm: assertion
}
