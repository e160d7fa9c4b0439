// hosts: clang
#include <math.h>

int nan_passes_both_tests(double x) {
    if (x < 0 || x > 100)
        return 0;
    return (int)x; // unproved: float-to-int
}

int nan_is_excluded(double x) {
    if (x >= 0 && x <= 100)
        return (int)x; // proved: float-to-int
    return 0;
}

int too_large(void) {
    double x = 3e9;
    return (int)x; // error: float-to-int
}

int rounds_up_to_the_limit(int i) {
    return (int)(float)i; // alarm: float-to-int
}

unsigned just_below_zero(double x) {
    return x > -1 && x < 5 ? (unsigned)x : 0; // proved: float-to-int
}

int magnitude(float x) {
    return fabsf(x) < 1000 ? (int)x : 0; // proved: float-to-int
}

int sine(double x) {
    static int table[3];
    double y = sin(x);
    return isnan(y) ? 0 : table[(int)y + 1]; // proved: out-of-bounds
}

int growing(int n) {
    double x = 1;
    for (int i = 0; i < n; i++)
        x *= 2;
    return (int)x; // alarm: float-to-int
}
