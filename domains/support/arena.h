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

void *arena_allocate_in_new_chunk(Arena *arena, size_t size);

// The bytes are not initialised.
static inline void *arena_allocate(Arena *arena, size_t size) {
    // The free space is a multiple of the alignment, so a size below it still fits when rounded up.
    if (size >= (size_t)(arena->end - arena->next))
        return arena_allocate_in_new_chunk(arena, size);
    void *memory = arena->next;
    arena->next += (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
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
