// options: domain=octagon+affine+congruence
#include <assert.h>
#include <stdlib.h>

void whole_blocks(int n) {
    if (n <= 0 || n > 100000 || n % 4 != 0)
        return;
    char *bytes = malloc(n);
    if (!bytes)
        return;
    for (int i = 0; i < n; i += 4) {
        bytes[i + 3] = 0; // proved: out-of-bounds
        bytes[i + 4] = 0; // alarm: out-of-bounds
    }
    free(bytes);
}

void two_for_one(int n) {
    if (n <= 0 || n > 100000)
        return;
    int out = 0;
    for (int in = 0; in < n; in++) {
        assert(out + 1 < 2 * n); // proved: assertion
        out += 2;
    }
    assert(out == 2 * n); // proved: assertion
}
