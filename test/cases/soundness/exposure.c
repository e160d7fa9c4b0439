// Ways in which an object becomes reachable that are easy to lose.
#include <stdint.h>

int input(void);
void keep(int *);
void write_to(uintptr_t);

int exposed_again_after_a_merge(void) {
    int d = 1, kept = 0;
    if (input()) {
        keep(&d);
        kept = 1;
    }
    uintptr_t address = (uintptr_t)&d;
    if (kept)
        return 0;
    write_to(address);
    return 10 / d; // alarm: division-by-zero
}

static int countdown = 3;

static int divide_deep_inside(int *cell, int n) {
    int quotient = 0;
    for (int a = 0; a < n; a++) {
        quotient = 10 / *cell; // alarm: division-by-zero
        for (int b = 0; b < n; b++)
            for (int c = 0; c < n; c++)
                for (int d = 0; d < n; d++)
                    for (int e = 0; e < n; e++)
                        for (int f = 0; f < n; f++)
                            quotient ^= f;
        *cell = 0;
    }
    *cell = 3;
    return quotient;
}

int written_in_a_loop_that_is_too_deep(int n) {
    return divide_deep_inside(&countdown, n);
}
