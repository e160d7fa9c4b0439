// What is never evaluated is no fault.
// hosts: clang
#include <stddef.h>

#define PLACE(member) ((size_t)&((struct record *)0)->member)
struct record { int id; short steps[4]; struct { int x, y; } at; };
int table[4];

int constant_conditions(int x) {
    if (0)
        return table[9]; // none: out-of-bounds
    return (1 || table[9]) | (0 && 1 / 0) | (sizeof(int) == 8 ? x << 40 : 0); // none: out-of-bounds // none: division-by-zero // none: invalid-shift
}

int operands(int x) {
    return sizeof table[9] | _Generic(x, int: 1, default: table[9]) | __builtin_choose_expr(1, 2, table[9]); // none: out-of-bounds
}

int asks_for_constants(int x) {
    return __builtin_constant_p(table[9]) | __builtin_constant_p(1 / x); // none: out-of-bounds // none: division-by-zero
}

int constant_arms(int x) {
    int is_wide = 0;
    int mask = is_wide ? 1 << 31 : 0;  // unreachable: invalid-shift
    return x ? -1 << 1 : mask;         // error: invalid-shift
}

int offsets(int n) {
    int sum = table[PLACE(steps) - 1];                                 // proved: out-of-bounds // none: null-dereference
    sum |= table[(int)PLACE(at.y) - 13];                               // proved: out-of-bounds
    sum |= table[(char *)&((struct record *)0)->steps - (char *)0 - 1]; // proved: out-of-bounds
    sum |= table[PLACE(steps[n & 1]) - 4];                             // proved: out-of-bounds
    return sum | table[PLACE(steps)];                                  // error: out-of-bounds
}
