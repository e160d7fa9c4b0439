// A release hands plain variables to another thread, even if the writer never calls anything again.
#include <pthread.h>
#include <stdatomic.h>

static int table[4];
static atomic_int ready;
static int lock;

#define READER(name, at)                                                                                     \
    static int at;                                                                                           \
    static int name(void) {                                                                                  \
        while (!atomic_load_explicit(&ready, memory_order_acquire)) {                                        \
        }                                                                                                    \
        return at;                                                                                           \
    }

READER(after_store, stored)
READER(after_fence, fenced)
READER(after_unlock, unlocked)
READER(after_callee, called)

void *reads(void *argument) {
    table[after_store()] = 1;  // alarm: out-of-bounds
    table[after_fence()] = 1;  // alarm: out-of-bounds
    table[after_unlock()] = 1; // alarm: out-of-bounds
    table[after_callee()] = 1; // alarm: out-of-bounds
    return argument;
}

void stores(void) {
    stored = 9;
    atomic_store_explicit(&ready, 1, memory_order_release);
    for (;;) {
    }
}

void fences(void) {
    fenced = 9;
    atomic_thread_fence(memory_order_release);
    atomic_store_explicit(&ready, 1, memory_order_relaxed);
    for (;;) {
    }
}

void unlocks(void) {
    unlocked = 9;
    __sync_lock_release(&lock);
    for (;;) {
    }
}

static void signal_all(int count) {
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            atomic_store(&ready, i * j + (i ^ j) + (i | j) + (i & j));
}

void calls(int count) {
    called = 9;
    signal_all(count);
    for (;;) {
    }
}
