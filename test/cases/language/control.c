// Unusual ways for control and data to flow.
// flags: -std=gnu11 -Wno-deprecated-non-prototype
#include <setjmp.h>
#include <signal.h>

int input(void);
static int table[8];

int assembly_output(void) {
    int d = 1;
    __asm__("" : "+r"(d));
    return 10 / d; // alarm: division-by-zero
}

int assembly_memory(void) {
    int d = 1;
    __asm__ volatile("" : : "r"(&d) : "memory");
    return 10 / d; // alarm: division-by-zero
}

int assembly_goto(void) {
    int d = 0;
    __asm__ goto("" : : : : divide);
    d = 1;
divide:
    return 10 / d; // alarm: division-by-zero
}

int computed_goto(unsigned which) {
    static const void *const labels[] = {&&zero, &&one};
    int d = 1;
    goto *labels[which & 1]; // proved: out-of-bounds
zero:
    d = 0;
one:
    return 10 / d; // alarm: division-by-zero
}

int statement_expression(int x) {
    int i = ({
        int clamped = x < 0 ? 0 : x;
        clamped > 7 ? 7 : clamped;
    });
    return table[i]; // proved: out-of-bounds
}

static void zero_target(int **p) {
    **p = 0;
}

int cleanup_runs(void) {
    int d = 1;
    {
        __attribute__((cleanup(zero_target))) int *p = &d;
    }
    return 10 / d; // error: division-by-zero
}

static volatile sig_atomic_t share = 1;

static void on_signal(int number) {
    share = table[number]; // alarm: out-of-bounds
}

int interrupted(void) {
    signal(SIGINT, on_signal);
    share = 1;
    return 10 / share; // alarm: division-by-zero
}

__attribute__((weak)) int replaceable(void) {
    return 1;
}

__attribute__((weak)) const int default_share = 1;
__attribute__((weak)) extern int optional;
__attribute__((weak)) void hook(void);

int weak_symbols(void) {
    int a = 10 / replaceable(); // alarm: division-by-zero
    hook();                     // alarm: null-dereference
    int *p = &optional;
    return a | *p; // alarm: null-dereference
}

static int old_style(index, divisor)
char index;
int divisor;
{
    return table[index] / divisor; // alarm: out-of-bounds division-by-zero
}

int calls_old_style(void) {
    return old_style(256 + 8, 0);
}

int duff(int n) {
    int i = 0;
    switch (n & 1) {
    case 0:
        do {
            table[i++] = 0; // alarm: out-of-bounds
        case 1:
            i++;
        } while (i <= 8);
    }
    return i;
}

static jmp_buf again;

int local_after_longjmp(void) {
    volatile int rounds = 0;
    int d = 1;
    setjmp(again);
    int quotient = 10 / d; // alarm: division-by-zero
    d = 0;
    if (rounds++ == 0)
        longjmp(again, 1);
    return quotient;
}

int declared_in_a_loop(void) {
    int sum = 0;
    for (int i = 0; i < 2; i++) {
        int d[1];
        if (i == 0)
            d[0] = 1;
        sum |= 10 / d[0]; // alarm: division-by-zero
    }
    return sum;
}

static int aliased = 1;
extern int other_name __attribute__((alias("aliased")));

int through_an_alias(void) {
    aliased = 1;
    other_name = 0;
    return 10 / aliased; // alarm: division-by-zero
}

static _Thread_local int per_thread = 1;

int thread_local(void) {
    per_thread = 0;
    return 10 / per_thread; // error: division-by-zero
}
