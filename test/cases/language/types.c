// Types that are modelled in part or not at all: a fault on them is never proved absent.
// hosts: clang
// flags: -std=gnu2x
#include <complex.h>
#include <stdatomic.h>

static int table[8];

struct flags {
    unsigned low : 3, high : 4;
    int sign : 2;
};

int bit_fields(struct flags f) {
    int narrow = table[f.low];  // proved: out-of-bounds
    int wide = table[f.high];   // alarm: out-of-bounds
    f.low = 8;
    return narrow | wide | table[f.sign] // alarm: out-of-bounds
           | 10 / f.low;                 // alarm: division-by-zero
}

_BitInt(7) small_sum(_BitInt(7) a) {
    return a + (_BitInt(7))1; // alarm: signed-overflow
}

_BitInt(200) huge(_BitInt(200) a, _BitInt(200) b) {
    _BitInt(200) sum = a + b; // alarm: signed-overflow
    return sum / b;           // alarm: division-by-zero
}

typedef int Four __attribute__((vector_size(16)));

Four vector_quotient(Four a) {
    Four b = {1, 2, 0, 4};
    return a / b; // alarm: division-by-zero
}

Four vector_shift(Four a, Four b) {
    return a >> b; // alarm: invalid-shift
}

int vector_element(Four a, int i) {
    return a[i]; // alarm: out-of-bounds
}

int vector_overwrites(void) {
    union {
        Four all;
        int each[4];
    } u = {.each = {1, 1, 1, 1}};
    u.all -= u.all;
    return 10 / u.each[2]; // alarm: division-by-zero
}

_Complex int complex_quotient(_Complex int a, _Complex int b) {
    return a / b; // alarm: division-by-zero
}

int complex_part(double complex z) {
    return (int)creal(z * z); // alarm: float-to-int
}

int half(_Float16 x) {
    return (signed char)x; // alarm: float-to-int
}

int atomic_counter(void) {
    static atomic_int count = 1;
    atomic_fetch_sub(&count, 1);
    return 10 / count; // alarm: division-by-zero
}

int atomic_exchange_of_a_pointer(void) {
    int d = 1;
    _Atomic(int *) slot = 0;
    atomic_exchange(&slot, &d);
    *atomic_load(&slot) = 0;
    return 10 / d; // alarm: division-by-zero
}

int volatile_changes(void) {
    volatile int d = 1;
    return d ? 10 / d : 0; // alarm: division-by-zero
}

struct pair {
    int *first;
    long second;
};

static struct pair make_pair(int *p) {
    return (struct pair){p, 0};
}

int pointer_in_a_returned_struct(void) {
    int d = 1;
    *make_pair(&d).first = 0;
    return 10 / d; // alarm: division-by-zero
}

struct large {
    long values[5];
};

static void clear_copy(struct large copy) {
    copy.values[0] = 0;
}

long by_value(void) {
    struct large own = {{1}};
    clear_copy(own);
    return 10 / own.values[0]; // proved: division-by-zero
}
