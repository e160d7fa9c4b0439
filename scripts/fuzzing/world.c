#include "world.h"

#include <float.h>
#include <math.h>

enum { BUFFER_LENGTH = 8 };

volatile int fuzz_choice;

static uint64_t random_state;
static unsigned edge_percent;
static int lacks_memory;
static int buffer[BUFFER_LENGTH];
static int *retained;
static void (*registered)(int);

static uint64_t random_bits(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (random_state ^ random_state >> 32) * 0x9e3779b97f4a7c15U;
}

static unsigned random_below(unsigned limit) {
    return (unsigned)(random_bits() >> 33) % limit;
}

long fuzz_input(void) {
    static const unsigned widths[] = {0, 4, 5, 6, 7, 8, 15, 16, 31, 31, 32, 63};
    if (random_below(100) >= edge_percent)
        return (long)random_below(random_below(2) ? 7 : 21) - 2;
    if (random_below(8) == 0)
        return (long)random_bits() >> random_below(64);
    uint64_t edge =
        ((uint64_t)1 << widths[random_below(sizeof widths / sizeof *widths)]) + random_below(4) - 2;
    return (long)(random_below(3) ? edge : -edge);
}

double fuzz_real(void) {
    static const double edges[] = {NAN, INFINITY, DBL_MAX, FLT_MAX, DBL_MIN, 0.0, 0.1, 0.999999999, 255.5};
    double value = random_below(4) ? (double)fuzz_input() + 0.5 * random_below(2)
                                   : edges[random_below(sizeof edges / sizeof *edges)];
    return random_below(4) ? value : -value;
}

int *fuzz_buffer(void) {
    return retained && random_below(2) ? retained : buffer + random_below(3);
}

void fuzz_retain(int *pointer) {
    retained = pointer;
}

void fuzz_retain_from(int *const *table) {
    retained = table[0];
}

void fuzz_register(void (*callback)(int)) {
    registered = callback;
}

void fuzz_meddle(void) {
    if (retained && random_below(4))
        *retained = (int)fuzz_input();
    buffer[random_below(3)] = (int)fuzz_input();
    while (registered && random_below(2))
        registered((int)fuzz_input());
}

int world_lacks_memory(void) {
    return lacks_memory;
}

int world_allocation_fails(void) {
    return lacks_memory && random_below(3) == 0;
}

void world_begin(int run) {
    random_state = (uint64_t)run * 0xd1342543de82ef95U;
    edge_percent = (unsigned)run % 4 * 25;
    lacks_memory = run % 7 == 6;
    retained = NULL;
    registered = NULL;
    for (int i = 0; i < BUFFER_LENGTH; i++)
        buffer[i] = (int)fuzz_input();
}
