// A library without annotations, whose interface ai-check infers.
#include <stdlib.h>

struct queue { char *slots; unsigned size, head; };

int queue_open(struct queue *q, unsigned size) {
    char *slots = size ? malloc(size) : NULL;
    if (!slots)
        return -1;
    *q = (struct queue){slots, size, 0};
    return 0;
}

void queue_put(struct queue *q, const char *data, size_t n) {
    for (size_t i = 0; i < n; i++) {
        q->slots[q->head] = data[i];
        if (++q->head == q->size)
            q->head = 0;
    }
}
