// What all the code of a file keeps true of a struct.
// hosts: clang
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct vector { int *items; size_t length, capacity; };

void vector_init(struct vector *v) {
    *v = (struct vector){0}; // closed
}

int vector_push(struct vector *v, int item) {
    if (v->length == v->capacity) {
        if (v->capacity > SIZE_MAX / 16)
            return -1;
        size_t capacity = v->capacity ? 2 * v->capacity : 8;
        int *items = realloc(v->items, capacity * sizeof *items);
        if (!items)
            return -1;
        v->items = items;
        v->capacity = capacity;
    }
    v->items[v->length++] = item; // closed
    return 0;
}

int vector_at(const struct vector *v, size_t i) {
    return i < v->length ? v->items[i] : 0; // closed
}

int vector_at_one_too_far(const struct vector *v, size_t i) {
    return i <= v->length ? v->items[i] : 0; // reported: out-of-bounds
}

struct ring { uint8_t data[48]; unsigned head, tail; };

void ring_init(struct ring *r) { r->head = r->tail = 0; }

void ring_put(struct ring *r, uint8_t byte) {
    r->data[r->head] = byte; // closed
    r->head = (r->head + 1) % 48;
}

uint8_t ring_get_wraps_late(struct ring *r) {
    uint8_t byte = r->data[r->tail]; // reported: out-of-bounds
    if (++r->tail > 48)
        r->tail = 0;
    return byte;
}

struct reader { const uint8_t *bytes; size_t size, at; uint32_t bits; int bit_count; };

void reader_init(struct reader *r, const uint8_t *bytes, size_t size) {
    *r = (struct reader){.bytes = bytes, .size = size};
}

int reader_bit(struct reader *r) {
    if (r->bit_count == 0) {
        if (r->at == r->size)
            return -1;
        r->bits = r->bytes[r->at++]; // closed
        r->bit_count = 8;
    }
    return (r->bits >> --r->bit_count) & 1; // closed
}

int reader_peek_pair(const struct reader *r) {
    if (r->at == r->size)
        return -1;
    return r->bytes[r->at + 1]; // reported: out-of-bounds
}

struct text { char *start, *cursor, *end; };

int text_open(struct text *t, size_t size) {
    char *block = malloc(size);
    if (!block)
        return -1;
    *t = (struct text){block, block, block + size};
    return 0;
}

void text_put(struct text *t, char c) {
    if (t->cursor < t->end)
        *t->cursor++ = c; // closed
}

struct node { struct node *next; int key; };

int list_has(const struct node *list, int key) {
    for (; list; list = list->next) // closed
        if (list->key == key) // closed
            return 1;
    return 0;
}

struct session { struct ring *queue; int state; };

void session_send(struct session *s, uint8_t byte) {
    ring_put(s->queue, byte); // closed
    s->queue->data[0] = byte; // closed
}
