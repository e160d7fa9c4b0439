// Paths that leave a loop in a peeled iteration keep the values of that iteration.
#include <assert.h>

int input(void);

void digits_fit(unsigned value, char *out) {
    char text[10], tight[9];
    int count = 0;
    do {
        text[count] = (char)('0' + value % 10); // proved: out-of-bounds
        tight[count++] = 0;                     // alarm: out-of-bounds
    } while (value /= 10);
    *out = text[0] | tight[0];
}

void leaves_at_any_time(void) {
    int power = 1, steps = 0;
    while (steps < 5 && input()) {
        power *= 3;
        steps++;
    }
    assert(power <= 243); // proved: assertion
    assert(power != 1);   // alarm: assertion
    assert(power != 9);   // alarm: assertion
    assert(power != 243); // alarm: assertion
}

void leaves_after_the_peeled_ones(void) {
    int steps = 0, last = -1;
    while (steps < 1000) {
        last = steps++;
        if (input())
            break;
    }
    assert(last != 0);   // alarm: assertion
    assert(last != 500); // alarm: assertion
}

void leaves_two_loops(void) {
    int found = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            found = 10 * i + j;
            if (input())
                goto done;
        }
done:
    assert(found <= 22); // proved: assertion
    assert(found != 0);  // alarm: assertion
    assert(found != 11); // alarm: assertion
}

// The first iteration sets what the later ones divide by.
int first_is_special(int n) {
    int divisor = 0, total = 0;
    for (int i = 0; i < n; i++) {
        if (i > 0)
            total = 100 / divisor; // proved: division-by-zero
        divisor = 7;
    }
    return total;
}
