// What a function returns and leaves behind, and the functions that hooks hold.
// hosts: clang
#include <stdlib.h>

struct table { int *items; size_t count; };

__attribute__((noinline)) int find(const int *items, size_t length, int key, size_t *index) {
    for (size_t i = 0; i < length; i++) {
        if (items[i] == key) {
            *index = i;
            return 0;
        }
    }
    return -1;
}

int found(const int *items, size_t length) {
    size_t index;
    return find(items, length, 7, &index) == 0 ? items[index] : 0; // closed
}

int not_found(const int *items, size_t length) {
    size_t index = length;
    return find(items, length, 7, &index) != 0 ? items[index] : 0; // open: out-of-bounds
}

static const char *after_colon(const char *at, const char *end) {
    for (; at < end; at++)
        if (*at == ':')
            return at + 1;
    return NULL;
}

int value_kind(const char *at, const char *end) {
    at = after_colon(at, end);
    return at && at < end ? *at : 0; // closed
}

int value_kind_unchecked(const char *at, const char *end) {
    at = after_colon(at, end);
    return at ? *at : 0; // open: out-of-bounds
}

struct hooks { void *(*allocate)(size_t); };
struct node { struct node *next; int key; };

void hooks_reset(struct hooks *h) { h->allocate = malloc; }

struct node *node_new(const struct hooks *h) {
    struct node *node = h->allocate(sizeof *node);
    if (node)
        node->key = 0; // closed
    return node;
}

struct node *node_too_small(const struct hooks *h) {
    struct node *node = h->allocate(sizeof node);
    if (node)
        node->key = 0; // open: out-of-bounds
    return node;
}

// A requirement is passed up where the caller's own inputs decide it, and is a check where they do not.
int key_of(const struct node *node) { return node->key ^ node->key << 1 >> 1; }
int key_of_argument(const struct node *node) { return key_of(node); } // closed

int tests_for_null(const struct node *node) {
    int key = node ? 0 : 1;
    return key ^ node->key; // open: null-dereference
}

// A link that the code tests may be null anywhere.
int is_last(const struct node *node) { return !node->next; }
int second_key(const struct node *node) { return node->next->key; } // open: null-dereference
