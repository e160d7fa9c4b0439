// What generated libraries and their callers need beside harness.h.
#ifndef AI_SCRIPTS_FUZZING_LIBRARIES_LIBRARY_H
#define AI_SCRIPTS_FUZZING_LIBRARIES_LIBRARY_H

#include "harness.h"

#include <stddef.h>

typedef void *(*FuzzAllocator)(size_t);

#ifdef FUZZ_INSTRUMENTED
// The pointer, once it is known to point into an object. AddressSanitizer tests the member.
#define OF(p) ((__typeof__(&*(p)))fuzz_access(p, 0, 1))
// Where only a member's address is taken, which has no check.
#define INTO(p) STEP(p, 0)
// No check says that a pointer which is not null leads to a function.
#define CALLEE(f) ((uintptr_t)(f) >> 48 ? fuzz_stop() : (void)0, f)

static inline void *fuzz_allocator(size_t size) {
    return malloc(size);
}

// Structs may share a buffer, and lifetimes are not under test: so no block is ever freed.
static inline void *fuzz_grow(void *block, size_t size) {
    void *grown = malloc(size);
    size_t room = fuzz_room(block);
    return grown && block ? memcpy(grown, block, room < size ? room : size) : grown;
}
#undef realloc
#define realloc fuzz_grow
#define free(block) (void)(block)

static inline void fuzz_numbers(long *numbers, int count) {
    for (int i = 0; i < count; i++)
        numbers[i] = fuzz_input();
}

// Of small numbers, or of letters and a terminator.
static inline void *fuzz_block(size_t count, size_t size, int is_text) {
    char *block = calloc(count, size);
    if (!block)
        fuzz_stop();
    for (size_t i = 0; i + is_text < count; i++)
        block[i * size] = (char)(is_text ? 'a' + (fuzz_input() & 1) : fuzz_input() & 7);
    return block;
}

// The meanings of clauses.
static inline int fuzz_holds(const void *pointer, __int128 count, size_t size) {
    return count >= 0 && count * size <= fuzz_room(pointer);
}

static inline int fuzz_runs_up_to(const void *pointer, const void *end) {
    return fuzz_holds(pointer, (__int128)(uintptr_t)end - (uintptr_t)pointer, 1);
}

static inline int fuzz_is_string(const void *pointer) {
    return pointer && memchr(pointer, 0, fuzz_room(pointer));
}
#else
#define OF(p) (p)
#define INTO(p) (p)
#define CALLEE(f) (f)
#define fuzz_allocator malloc
#endif

#endif
