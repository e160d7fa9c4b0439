// Checks that hold on each path for a different reason.
#include <assert.h>

int table[10];
int next(void);
void work(void);

int same_flag_twice(int flag, int n) {
    int divisor = 0;
    if (flag)
        divisor = 4;
    if (n > 3)
        work();
    if (n < 100)
        work();
    return flag ? 100 / divisor : 0; // proved: division-by-zero
}

int other_flag(int flag, int other) {
    int divisor = 0;
    if (flag)
        divisor = 4;
    return other ? 100 / divisor : 0; // alarm: division-by-zero
}

int opposite_steps(int a, int b) {
    int x = a > 0 ? 5 : -5;
    int y = b > 0 ? 2 : -2;
    return 100 / (x + y); // proved: division-by-zero
}

int steps_that_cancel(int a, int b) {
    int x = a > 0 ? 5 : -5;
    int y = b > 0 ? 5 : -2;
    return 100 / (x + y); // alarm: division-by-zero
}

int same_test_twice(int a, int b) {
    int index = a < b ? 12 : 2;
    if (a < b)
        index -= 10;
    return table[index]; // proved: out-of-bounds
}

int nearly_the_same_test(int a, int b) {
    int index = a <= b ? 12 : 2;
    if (a < b)
        index -= 10;
    return table[index]; // alarm: out-of-bounds
}

void different_twice(int a, int b) {
    int seen = 0;
    if (a != b)
        seen = next() > 0 ? 1 : 2;
    if (a != b)
        assert(seen != 0); // proved: assertion
}

int shift_by_mode(int mode, int k) {
    int amount = mode > 2 ? 40 : 8;
    if (k > 0)
        work();
    if (mode >= 3)
        amount -= 32;
    return 1 << amount; // proved: invalid-shift
}

int limit_by_mode(int mode, int x) {
    int step = mode > 0 ? 1 : -1;
    if (mode > 0 && x > 1000)
        return 0;
    if (mode <= 0 && x < -1000)
        return 0;
    return x + step; // proved: signed-overflow
}

int limit_for_one_mode(int mode, int x) {
    int step = mode > 0 ? 1 : -1;
    if (mode > 0 && x > 1000)
        return 0;
    return x + step; // alarm: signed-overflow
}

struct record {
    char name[4];
    char rest[20];
};

void pointer_into_a_local(int a, int b) {
    char buffer[8];
    char *p = buffer + (a < b ? 12 : 2);
    int back = a < b ? -5 : 5;
    p[back] = 0; // proved: out-of-bounds
}

void pointer_past_a_local(int a, int b) {
    char buffer[8];
    char *p = buffer + (a < b ? 12 : 2);
    int back = a < b ? -4 : 5;
    p[back] = 0; // alarm: out-of-bounds
}

void pointer_past_a_field(int a, int b) {
    struct record local;
    char *p = local.name;
    int index = a < b ? 14 : 2;
    if (a < b)
        index -= 10;
    p[index] = 0; // alarm: out-of-bounds
}
