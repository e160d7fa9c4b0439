// flags: -fwrapv -funsigned-char
// hosts: clang
#include <limits.h>

static int table[256];

int wraps(int x) {
    if (x < 0)
        return 0;
    int next = x + 1; // none: signed-overflow
    return next < 256 ? table[next] : 0; // alarm: out-of-bounds
}

int still_traps(int x) {
    return x / -1; // alarm: signed-overflow
}

int plain_char(char c) {
    return table[c]; // proved: out-of-bounds
}
