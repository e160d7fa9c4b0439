// Each kind of input that a witness can supply, and faults that it must not claim.
// options: effort=deep
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int input(void);
int *find(void);
int same(int key) __attribute__((const));
int limit = 3;
static int calls;

int from_calls(void) {
    int first = input(), second = input();
    if (first < 10 || first > 20 || second != first + 7)
        return 0;
    return 1 / (second - 22); // witnessed: division-by-zero
}

int from_global(int unused) {
    (void)unused;
    return 100 % (limit ^ 77); // witnessed: division-by-zero
}

struct packet {
    struct packet *next;
    unsigned char length;
};

int from_memory(const struct packet *packet) {
    char copy[40] = {0};
    if (!packet || !packet->next || packet->length != 9)
        return 0;
    return copy[packet->next->length]; // witnessed: out-of-bounds
}

int from_scanf(void) {
    short a;
    long b;
    if (scanf("%hd %ld", &a, &b) != 2 || b != 5000000000)
        return 0;
    return 1 << (a == 300 ? 40 : 1); // witnessed: invalid-shift
}

int from_library(void) {
    int letter = getchar();
    assert(letter + rand() % 2 != 'x'); // witnessed: assertion
    return letter;
}

int from_pointer_result(void) {
    return *find(); // witnessed: null-dereference
}

static void fill(char *text, unsigned count) {
    memset(text, 1, count); // witnessed: out-of-bounds
}

void on_the_heap(unsigned count) {
    char *text = malloc(24);
    if (text && count % 13 == 0)
        fill(text, count);
    free(text);
}

static int depth(int n) {
    return n <= 0 ? 0 : 1 + depth(n - 1);
}

void through_recursion(int n) {
    assert(depth(n) != 7); // witnessed: assertion
}

// A harness could not reproduce these.
int uninitialised(void) {
    int garbage;
    return 1 / garbage; // unproved: division-by-zero
}

int constant_function(void) {
    return same(1) == same(1) ? 0 : 1 / same(2); // unproved: division-by-zero
}

int later_call(void) {
    calls = (calls + 1) % 1000;
    int key = input();
    return key == calls && key > 5 ? 1 / (input() | 0) : 0; // unproved: division-by-zero
}
