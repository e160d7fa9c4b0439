// A recursive call leaves a global to its summary, which must not hide the write from the outer caller.
// options: entry=main
#include <assert.h>

static int table[8];
static volatile int input;

static void fill(int depth) {
    if (depth <= 0)
        return;
    table[input & 7] = input;
    fill(depth - 1);
}

static void start(int depth) {
    while (depth > 100)
        depth--;
    fill(depth);
}

int main(void) {
    fill(3);
    unsigned i = input & 7;
    int x = table[i];
    start(input);
    assert(table[i] == x); // alarm: assertion
}
