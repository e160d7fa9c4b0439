// An interface is never trusted where the caller is in view, and never hides what the code itself allows.
// hosts: clang
#include <stddef.h>

static const int weights[8] = {1, 2, 3, 4, 5, 6, 7, 8};

void clear(int *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        values[i] = 0; // reported: out-of-bounds
}

int passes_bytes_for_elements(void) {
    int values[4];
    clear(values, sizeof values);
    return values[0];
}

int weight(int level) {
    return weights[level]; // closed
}

// A function that tests its argument claims to handle every value.
int weight_tests_loosely(int level) {
    if (level < 0 || level > 8)
        return 0;
    return weights[level]; // reported: out-of-bounds
}

// No clause is made up to rule out an overflow.
int area(int width, int height) {
    return width * height; // open: signed-overflow
}

// Nor about the contents of a buffer.
int weight_of_first(const unsigned char *bytes, size_t size) {
    return size ? weights[bytes[0]] : 0; // reported: out-of-bounds
}

// The two may be one array, so the first store can change the index.
int overlapping(int *a, int *b) {
    if (*a < 0 || *a > 7)
        return 0;
    *b = 100;
    return weights[*a]; // open: out-of-bounds
}

// The file itself takes the field up to 15.
struct dial { int position; };
void dial_reset(struct dial *d) { d->position = 0; }
void dial_turn(struct dial *d) { d->position = (d->position + 1) & 15; }
int dial_weight(const struct dial *d) {
    return weights[d->position]; // reported: out-of-bounds
}
