#include <assert.h>
#include <string.h>

int table[10];

static int pick(int index) {
    return table[index];
}

int sum(void) {
    int total = 0;
    for (int i = 0; i <= 10; i++)
        total ^= pick(i);
    return total;
}

void clear(void) {
    for (int i = 0; i < 10; i++)
        table[i] = 0;
}

int ratio(int count, int parts, const int *weights) {
    return count / parts + *weights;
}

static void put(int *cell) {
    *cell = 1;
}

void ends(unsigned size) {
    char name[16];
    put(&table[0]);
    put(&table[9]);
    assert(size < 8);
    memset(name, 0, size);
}
