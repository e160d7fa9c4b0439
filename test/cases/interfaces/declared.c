// What the source declares is an interface too: with it, the checks are proved outright.
// hosts: clang
#include "../../../runtime/ai.h"
#include <stddef.h>

struct blob { size_t size; char *bytes __attribute__((counted_by(size))); };

char blob_last(const struct blob b[static 1]) {
    return b->size && b->bytes ? b->bytes[b->size - 1] : 0; // proved
}

char blob_past(const struct blob b[static 1]) {
    return b->bytes ? b->bytes[b->size] : 0; // reported: out-of-bounds
}

int sum_of(size_t n, const unsigned char values[static n]) {
    int sum = 0;
    for (size_t i = 0; i < n; i++)
        sum ^= values[i]; // proved
    return sum;
}

struct pair { struct { int x; } first; int second; };

void two_declarations(struct pair *p) {
    ai_assume(p);
    ai_buffer(p, sizeof *p);
    ai_buffer(&p->first, sizeof p->first);
    p->second = 1; // proved
}
