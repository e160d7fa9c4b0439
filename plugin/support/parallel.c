#include "plugin/support/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

// What a main thread usually has; a thread's default may be much less.
enum { STACK_BYTES = 8 << 20 };

typedef struct {
    void (*task)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
} Queue;

unsigned count_processors(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

static void *work(void *context) {
    Queue *queue = context;
    for (size_t index; (index = atomic_fetch_add(&queue->next, 1)) < queue->count;)
        queue->task(queue->context, index);
    return NULL;
}

static size_t start_threads(pthread_t *threads, size_t count, Queue *queue) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 0;
    while (started < count && pthread_create(&threads[started], &attributes, work, queue) == 0)
        started++;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

// The caller works too, so a thread that cannot be started costs only time.
void run_in_parallel(Arena *arena, size_t count, size_t jobs, void (*task)(void *context, size_t index),
                     void *context) {
    Queue queue = {task, context, count, 0};
    size_t workers = jobs < count ? jobs : count;
    pthread_t *threads = ARENA_NEW(arena, pthread_t, workers);
    size_t started = workers > 1 ? start_threads(threads, workers - 1, &queue) : 0;
    work(&queue);
    for (size_t i = 0; i < started; i++)
        (void)pthread_join(threads[i], NULL);
}
