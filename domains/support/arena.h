// Region allocation: many small objects that are freed together.
#ifndef AI_DOMAINS_SUPPORT_ARENA_H
#define AI_DOMAINS_SUPPORT_ARENA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

// Zero-initialise it and set `out_of_memory`. Allocation never returns NULL: it jumps there instead.
typedef struct Arena {
    char *next, *end;
    ArenaChunk *chunks, *spare;
    size_t size; // bytes in the chunks that are in use
    jmp_buf *out_of_memory;
} Arena;

typedef struct {
    ArenaChunk *chunk;
    char *next;
} ArenaMark;

enum { ARENA_ALIGNMENT = 16 };

// AddressSanitizer sees only whole chunks, so it is told which bytes are in use, and a gap follows each
// object.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ARENA_IS_SANITIZED
#endif
#endif

#ifdef ARENA_IS_SANITIZED
#include <sanitizer/asan_interface.h>
#define ARENA_GAP ARENA_ALIGNMENT
#define ARENA_POISON(start, size) __asan_poison_memory_region(start, size)
#define ARENA_UNPOISON(start, size) __asan_unpoison_memory_region(start, size)
#else
#define ARENA_GAP 0
#define ARENA_POISON(start, size) ((void)0)
#define ARENA_UNPOISON(start, size) ((void)0)
#endif

// The bytes that an object takes in its chunk.
static inline size_t arena_footprint(size_t size) {
    return (size + ARENA_GAP + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
}

void *arena_allocate_in_new_chunk(Arena *arena, size_t size);

// The bytes are not initialised.
static inline void *arena_allocate(Arena *arena, size_t size) {
    // The free space is a multiple of the alignment, so a size below it still fits when rounded up.
    size_t room = (size_t)(arena->end - arena->next);
    if (size >= room || (ARENA_GAP > 0 && arena_footprint(size) > room))
        return arena_allocate_in_new_chunk(arena, size);
    void *memory = arena->next;
    arena->next += arena_footprint(size);
    ARENA_UNPOISON(memory, size);
    return memory;
}

void *arena_zeroed(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *source, size_t size);
char *arena_string(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *arena_vformat(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

ArenaMark arena_mark(const Arena *arena);
// Frees all that was allocated after the mark.
void arena_release(Arena *arena, ArenaMark mark);
// Gives the chunks that it keeps for reuse back to the system.
void arena_trim(Arena *arena);
void arena_destroy(Arena *arena);

#define ARENA_NEW(arena, type, count) ((type *)arena_zeroed(arena, count, sizeof(type)))

// A growable array in an arena. All zero is the empty one.
#define VECTOR(type)                                                                                         \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }

void *arena_grow(Arena *arena, void *items, size_t *capacity, size_t item_size);

// Pointers into the vector do not survive a push. `vector` is evaluated several times.
#define VECTOR_PUSH(arena, vector, ...)                                                                      \
    do {                                                                                                     \
        if ((vector).count == (vector).capacity)                                                             \
            (vector).items = (__typeof__((vector).items))arena_grow(                                         \
                arena, (void *)(vector).items, &(vector).capacity, sizeof(__typeof__(*(vector).items)));     \
        (vector).items[(vector).count] = (__VA_ARGS__);                                                      \
        (vector).count++;                                                                                    \
    } while (0)

#define COUNT_OF(array) (sizeof(array) / sizeof(__typeof__((array)[0])))

#endif
