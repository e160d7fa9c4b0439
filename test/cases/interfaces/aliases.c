// Two pointers from outside may be one, and what a function knows of a member ends where that may change.
// hosts: clang
#include <stdlib.h>
#include <string.h>

struct pair { int divisor, other; };
void elsewhere(void);

int through_another(struct pair *a, struct pair *b) {
    a->divisor = 1;
    b->divisor = 0;
    return 10 / a->divisor; // open: division-by-zero
}

int beside(struct pair *a, struct pair *b) {
    a->divisor = 1;
    b->other = 0;
    return 10 / a->divisor; // proved: division-by-zero
}

int through_an_int(struct pair *a, int *number) {
    a->divisor = 1;
    *number = 0;
    return 10 / a->divisor; // open: division-by-zero
}

// That the bytes are not the struct's is a clause, so this is not proved outright.
int through_bytes(struct pair *a, char *bytes) {
    a->divisor = 1;
    *bytes = 0;
    return 10 / a->divisor; // alarm: division-by-zero
}

int through_its_own_bytes(struct pair *a) {
    a->divisor = 1;
    *(char *)a = 0;
    return 10 / a->divisor; // open: division-by-zero
}

void clear(struct pair *p) { p->divisor = 0; }

int through_a_callee(struct pair *a, struct pair *b) {
    a->divisor = 1;
    clear(b);
    return 10 / a->divisor; // open: division-by-zero
}

int through_unknown_code(struct pair *a) {
    a->divisor = 1;
    elsewhere();
    return 10 / a->divisor; // open: division-by-zero
}

union word { int whole; short half; };

int through_a_union(union word *a, union word *b) {
    a->whole = 1;
    b->half = 0;
    return 10 / a->whole; // open: division-by-zero
}

struct ring { char *slots; unsigned size, head; char padding[7]; };
int ring_new(struct ring **out) { return !(*out = calloc(1, sizeof **out)); }
void ring_turn(struct ring *r) { if (++r->head == r->size) r->head = 0; }
char zeroed(const struct ring *r) { return r->slots[r->head]; } // open: out-of-bounds

size_t overwrites_the_end(char *text) {
    text[strlen(text)] = 'x';
    return strlen(text); // open: out-of-bounds
}
