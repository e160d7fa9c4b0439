// Failures that are followed back through loops.
#include <assert.h>

int table[10];
int next(void);

void bound_by_mode(int is_short, int n) {
    if (is_short && n > 10)
        return;
    for (int i = 0; i < n; i++)
        if (is_short)
            table[i] = 0; // proved: out-of-bounds
}

void bound_one_too_far(int is_short, int n) {
    if (is_short && n > 11)
        return;
    for (int i = 0; i < n; i++)
        if (is_short)
            table[i] = 0; // alarm: out-of-bounds
}

int flag_changes_in_the_loop(int flag) {
    int divisor = flag != 0;
    while (next())
        flag = next();
    return flag ? 100 / divisor : 0; // alarm: division-by-zero
}

int values_swap(void) {
    int a = 1, b = 0;
    while (next()) {
        int old = a;
        a = b;
        b = old;
    }
    return 100 / a; // alarm: division-by-zero
}

int value_of_the_last_iteration(void) {
    int last = 1, divisor = 1;
    for (;;) {
        int now = next();
        divisor = last;
        last = now;
        if (now > 0 && next())
            return 100 / divisor; // alarm: division-by-zero
    }
}

void fails_late(void) {
    unsigned count = 0;
    while (next())
        count++;
    assert(count != 1000000); // alarm: assertion
}

int entered_in_the_middle(int n) {
    int i = 0;
    if (n) {
        i = 10;
        goto inside;
    }
    for (; i < 10; i++) {
        table[0] = 1;
    inside:
        table[i] = 0; // alarm: out-of-bounds
    }
    return 0;
}
