// A callee changes a global, though at its end it knows no more of it than the summary says.
// Loops keep the callees from being analysed inside their callers.
#include <assert.h>

int shared;
static int table[8];

void fill(int i, int value) {
    table[i & 7] = value;
}

static void write_shared_in_loop(int k) {
    while (k-- > 0)
        shared = k;
}

void named_cell(int k) {
    int x = shared;
    write_shared_in_loop(k);
    assert(shared == x); // alarm: assertion
}

static void write_shared_or_return(int k) {
    while (k > 100)
        k--;
    if (k < 0)
        return;
    shared = k;
}

static void write_shared_or_skip(int k) {
    while (k > 100)
        k--;
    if (k >= 0)
        shared = k;
}

void stored_copy(int x, int k) {
    shared = x;
    write_shared_or_return(k);
    assert(shared == x); // alarm: assertion
    shared = x;
    write_shared_or_skip(k);
    assert(shared == x); // alarm: assertion
}

static void write_table_in_loop(int k) {
    while (k-- > 0)
        table[k & 7] = k;
}

void remembered_load(unsigned i, int k) {
    int x = table[i &= 7];
    write_table_in_loop(k);
    assert(table[i] == x); // alarm: assertion
}

static void write_table_recursively(int k) {
    while (k > 100)
        k--;
    if (k <= 0)
        return;
    table[k & 7] = k;
    write_table_recursively(k - 1);
}

void remembered_load_and_recursion(unsigned i, int k) {
    int x = table[i &= 7];
    write_table_recursively(k);
    assert(table[i] == x); // alarm: assertion
}
