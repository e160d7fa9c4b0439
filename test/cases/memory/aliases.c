// What a write may and may not change.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void unknown(void);
void keep(int *);
int input(void);
static int table[8];

struct counter {
    unsigned used;
    int other;
};

int same_place_twice(struct counter *c) {
    if (c->other == 0)
        return 0;
    c->used = 0;
    return 10 / c->other; // proved: division-by-zero null-dereference out-of-bounds
}

int may_alias(int *a, int *b) {
    if (*a == 0)
        return 0;
    *b = 0;
    return 10 / *a; // alarm: division-by-zero
}

int call_may_write(int *a) {
    if (*a == 0)
        return 0;
    unknown();
    return 10 / *a; // alarm: division-by-zero
}

int private_local(int *p) {
    int d[1] = {1};
    *p = 0;
    unknown();
    return 10 / d[0]; // proved: division-by-zero
}

int kept_earlier(void) {
    int d;
    keep(&d);
    d = 1;
    unknown();
    return 10 / d; // alarm: division-by-zero
}

int through_an_integer(void) {
    int d = 1;
    *(int *)((uintptr_t)&d ^ (uintptr_t)input()) = 0;
    return 10 / d; // alarm: division-by-zero
}

int guarded_element(unsigned i) {
    int data[16];
    keep(data);
    if (i >= 16 || data[i] == 0)
        return 0;
    return 10 / data[i]; // proved: division-by-zero
}

int two_from_one_site(void) {
    int *first = NULL, *last = NULL;
    while (input()) {
        first = last;
        last = malloc(sizeof *last);
        if (!last)
            return 0;
        *last = 0;
    }
    if (!first || !last)
        return 0;
    *last = 1;
    return 10 / *first; // alarm: division-by-zero
}

int torn(unsigned n) {
    int d = 0x100;
    memset(&d, 0, n & 3);
    return 10 / d; // alarm: division-by-zero
}

struct entry {
    int size, weight;
};

int fields_stay_apart(unsigned i) {
    struct entry entries[4] = {{1, 0}, {2, 0}, {3, 0}, {4, 0}};
    entries[input() & 3].weight = input();
    struct entry chosen = entries[i & 3];
    return table[chosen.size] / chosen.size; // proved: out-of-bounds division-by-zero
}

struct record {
    char name[8];
    int id;
};

void copy_over_the_next_field(const char source[static 12]) {
    struct record r;
    memcpy(r.name, source, sizeof r); // error: out-of-bounds
    keep(&r.id);
}

int big_allocation_wraps(size_t n) {
    int *v = malloc(n * sizeof *v);
    if (!v || n == 0)
        return 0;
    return v[n - 1] = 0; // alarm: out-of-bounds
}

int calloc_does_not_wrap(size_t n) {
    int *v = calloc(n, sizeof *v);
    if (!v)
        return 0;
    for (size_t i = 0; i < n; i++)
        v[i] = 1; // proved: out-of-bounds
    return 1;
}

int remainder_and_half(int n, int hash) {
    if (n < 1)
        return -1;
    int *v = calloc((size_t)n, sizeof *v);
    if (!v)
        return -1;
    return v[(unsigned)hash % (unsigned)n] + v[n / 2]; // proved: out-of-bounds
}

int unchecked_allocation(void) {
    int *p = malloc(sizeof *p);
    *p = 1;    // warning: null-dereference
    return *p; // proved: null-dereference
}

int grown(void) {
    int *v = malloc(2 * sizeof *v);
    if (!v)
        return 0;
    v[0] = 5;
    int *w = realloc(v, 4 * sizeof *w);
    if (!w)
        return 0;
    w[3] = 10 / w[0]; // proved: out-of-bounds division-by-zero
    return w[4];      // error: out-of-bounds
}

int found_or_null(void) {
    static const struct entry entries[3] = {{1, 2}, {3, 4}, {5, 6}};
    static const struct entry *found;
    const struct entry *before = found;
    for (int i = 0; i < 3; i++) {
        if (input()) {
            found = &entries[i];
            break;
        }
    }
    return before ? before->weight : 0; // proved: out-of-bounds
}
