// With the stated clauses, and no others, all is proved.
// RUN: %ai-check --interfaces=stated --fail-on=unproved --contracts=%S/Inputs/version-2.yaml %s
// RUN: not %ai-check --interfaces=stated --fail-on=unproved %s
#include <stddef.h>

struct ring {
    char *slots;
    size_t size, head;
};
struct handle {
    void *opaque;
};
int find(size_t n, size_t *index);
char *make(size_t n);

void put(struct ring *r, const char *data, size_t n) {
    if (n > 0)
        r->slots[r->head] = data[n - 1];
}

int mix(const int *state, const char *key, int level) {
    return state[level] ^ (key ? key[15] : 0);
}

size_t count(const char *at, const char *end) {
    size_t spaces = 0;
    for (; at < end; at++)
        spaces += *at == ' ';
    return spaces;
}

char initial(const char *name) {
    return name[0];
}

char lookup(void) {
    static const char TABLE[5] = "abcd";
    size_t index = 0;
    return find(sizeof TABLE, &index) == 0 ? TABLE[index] : 0;
}

size_t peek(const struct handle *h) {
    return ((const struct ring *)h->opaque)->head;
}

void fill(void) {
    char *block = make(8);
    if (block)
        block[7] = 0;
}

static int on_timer(const int *p) {
    return *p;
}
int (*const handler)(const int *) = on_timer;
