// What declarations promise.
// hosts: clang
#include <stddef.h>

void *get(size_t size) __attribute__((alloc_size(1)));
void *get_array(size_t count, size_t size) __attribute__((alloc_size(1, 2)));
void *always(void) __attribute__((returns_nonnull));
void needs(int *p) __attribute__((nonnull));

int sum4(const int a[static 4]) {
    return a[0] ^ a[3]; // proved: out-of-bounds null-dereference
}

int first_of4(const int a[static 4]) {
    return a[0];
}

int too_short(void) {
    int three[3] = {0};
    return first_of4(three); // error: out-of-bounds
}

__attribute__((nonnull)) int first(const int *p) {
    return *p; // proved: null-dereference
}

void passes_null(void) {
    int *p = NULL;
    needs(p); // error: null-dereference
}

int sized(int n) {
    char *p = get(16);
    int *v = n > 0 ? get_array((size_t)n, sizeof *v) : NULL;
    if (!p || !v)
        return 0;
    p[15] = 0;    // proved: out-of-bounds
    v[n - 1] = 0; // proved: out-of-bounds
    return p[16]; // reported: out-of-bounds
}

char never_null(void) {
    return *(char *)always(); // proved: null-dereference
}

struct list {
    int count;
    int items[] __attribute__((counted_by(count)));
};

int counted(struct list *list, int i) {
    if (i < 0 || i >= list->count)
        return 0;
    return list->items[i]; // proved: out-of-bounds
}

int past_the_count(struct list *list) {
    if (list->count < 0)
        return 0;
    return list->items[list->count]; // error: out-of-bounds
}
