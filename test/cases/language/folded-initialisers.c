// Clang computes constant initialisers itself, and their faults are still reported.
// hosts: clang
#include <limits.h>

#define BIT(n) ((n) < 32 ? 1u << (n) : 0u)
struct mixed { int first, rest[8]; };

int too_large = INT_MAX + 1;                      // error: signed-overflow
const int signs[] = {1 << 30, 1 << 31};           // error: invalid-shift
int quotient = INT_MIN / -1;                      // error: signed-overflow
int negated = -INT_MIN;                           // error: signed-overflow
int converted = 1e20;                             // error: float-to-int
unsigned guarded[] = {BIT(3), BIT(40), 0u - 1};   // none: invalid-shift // none: unsigned-overflow
int unevaluated[] = {sizeof(1 << 40), 0 && 1 << 40, 1 ?: 1 << 40};                         // none: invalid-shift
int not_chosen[] = {_Generic(0, int: 1, default: 1 << 40), __builtin_choose_expr(1, 2, 1 << 40)}; // none: invalid-shift

int locals(int n) {
    const int big = INT_MAX, far = 40;
    int pair[2] = {big + 1, 2};                  // error: signed-overflow
    unsigned masks[] = {1u << 1, 1u << far};     // error: invalid-shift
    struct mixed m = {n, {1, 2, 3, 4, big * 2}}; // error: signed-overflow
    int ranged[9] = {[0 ... 8] = -big - 2};      // error: signed-overflow
    unsigned fine[] = {BIT(far), 1};             // none: invalid-shift
    return pair[1] | masks[0] | m.first | ranged[0] | fine[1];
}

int literal(int n) {
    return (int[]){1, 2, 3, 4, 5, INT_MAX + 1}[n & 1]; // error: signed-overflow
}

int kept(void) {
    const int big = INT_MAX;
    static int once[] = {big + 1}; // error: signed-overflow
    if (sizeof(int) == 8) {
        static int wide = 1 << 40; // none: invalid-shift
        return wide;
    }
    return once[0];
}
