// Calls within a file.
// hosts: clang
#include <stdarg.h>
#include <stdlib.h>

int input(void);
void give(void (*)(void));
static int table[8];

static void clear(int *v, int n) {
    for (int i = 0; i < n; i++)
        v[i] = 0; // proved: out-of-bounds
}

void sizes_differ_by_call(int n) {
    int small[4], large[400];
    clear(small, 4);
    clear(large, 400);
    int *v = n > 0 ? malloc((size_t)n * sizeof *v) : NULL;
    if (v)
        clear(v, n);
}

static int parse(int *value) {
    int x = input();
    if (x < 0 || x >= 8)
        return -1;
    *value = x;
    return 0;
}

int written_on_success(void) {
    int value;
    if (parse(&value) != 0)
        return 0;
    return table[value]; // proved: out-of-bounds
}

int result_ignored(void) {
    int value;
    parse(&value);
    return table[value]; // alarm: out-of-bounds
}

static void *allocate(size_t size) {
    void *p = malloc(size);
    if (!p)
        abort();
    return p;
}

int two_blocks_from_a_wrapper(void) {
    int *a = allocate(sizeof *a), *b = allocate(4 * sizeof *b);
    *a = 1;
    b[0] = b[3] = 0; // proved: out-of-bounds
    return 10 / *a;  // proved: division-by-zero
}

static int is_even(unsigned n);
static int is_odd(unsigned n) {
    return n ? is_even(n - 1) & table[n] : 0; // proved: out-of-bounds
}
static int is_even(unsigned n) {
    return n ? is_odd(n - 1) : 1;
}

int mutual(void) {
    return is_even(7);
}

static void descend(int *outer, int depth) {
    int own = 1;
    *outer = 0;
    if (depth > 0)
        descend(&own, depth - 1);
    table[0] = 10 / own; // alarm: division-by-zero
}

void recursion_writes_an_outer_frame(void) {
    int x;
    descend(&x, 3);
}

static void zero_each(int count, ...) {
    va_list list;
    va_start(list, count);
    while (count--)
        *va_arg(list, int *) = 0;
    va_end(list);
}

int through_varargs(void) {
    int d = 1;
    zero_each(1, &d);
    return 10 / d; // alarm: division-by-zero
}

static int level = 1;

static void reset(void) {
    level = 0;
}

int later_callback(void) {
    give(reset);
    level = 1;
    input();
    return 10 / level; // alarm: division-by-zero
}

static int mode;

void set_mode(int wanted) {
    if (wanted >= 0 && wanted < 8)
        mode = wanted;
}

int by_mode(void) {
    return table[mode]; // proved: out-of-bounds
}

static int leaked = 1;

int *leak(void) {
    return &leaked;
}

int leaked_static(void) {
    return 10 / leaked; // alarm: division-by-zero
}

int visible = 1;

int anyone_may_write(void) {
    return 10 / visible; // unproved: division-by-zero
}

static int unused(int x) {
    return 10 / x; // unreachable: division-by-zero
}
