#include "domains/support/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct ArenaChunk {
    ArenaChunk *previous;
    size_t size;
    _Alignas(ARENA_ALIGNMENT) char bytes[];
};

enum { STANDARD_CHUNK_SIZE = 64 * 1024 };

static ArenaChunk *obtain_chunk(Arena *arena, size_t size) {
    ArenaChunk *chunk = arena->spare;
    if (chunk && size == STANDARD_CHUNK_SIZE) {
        arena->spare = chunk->previous;
        return chunk;
    }
    chunk = malloc(sizeof *chunk + size);
    if (!chunk)
        longjmp(*arena->out_of_memory, 1);
    chunk->size = size;
    ARENA_POISON(chunk->bytes, size);
    return chunk;
}

void *arena_allocate_in_new_chunk(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        longjmp(*arena->out_of_memory, 1);
    size_t footprint = arena_footprint(size);
    ArenaChunk *chunk =
        obtain_chunk(arena, footprint > STANDARD_CHUNK_SIZE ? footprint : STANDARD_CHUNK_SIZE);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    arena->size += chunk->size;
    arena->next = chunk->bytes + footprint;
    arena->end = chunk->bytes + chunk->size;
    ARENA_UNPOISON(chunk->bytes, size);
    return chunk->bytes;
}

void *arena_zeroed(Arena *arena, size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        longjmp(*arena->out_of_memory, 1);
    return memset(arena_allocate(arena, total), 0, total);
}

void *arena_copy(Arena *arena, const void *source, size_t size) {
    void *copy = arena_allocate(arena, size);
    return size ? memcpy(copy, source, size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
    char *copy = arena_allocate(arena, length + 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0)
        longjmp(*arena->out_of_memory, 1);
    char *text = arena_allocate(arena, (size_t)length + 1);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, size_t *capacity, size_t item_size) {
    size_t larger = *capacity ? 2 * *capacity : 8;
    void *moved = arena_allocate(arena, larger * item_size);
    if (*capacity)
        memcpy(moved, items, *capacity * item_size);
    *capacity = larger;
    return moved;
}

ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->chunks, arena->next};
}

void arena_release(Arena *arena, ArenaMark mark) {
    while (arena->chunks != mark.chunk) {
        ArenaChunk *chunk = arena->chunks;
        arena->chunks = chunk->previous;
        arena->size -= chunk->size;
        if (chunk->size == STANDARD_CHUNK_SIZE) {
            ARENA_POISON(chunk->bytes, chunk->size);
            chunk->previous = arena->spare;
            arena->spare = chunk;
        } else {
            free(chunk);
        }
    }
    arena->next = mark.next;
    arena->end = mark.chunk ? mark.chunk->bytes + mark.chunk->size : NULL;
    ARENA_POISON(arena->next, (size_t)(arena->end - arena->next));
}

void arena_trim(Arena *arena) {
    while (arena->spare) {
        ArenaChunk *chunk = arena->spare;
        arena->spare = chunk->previous;
        free(chunk);
    }
}

void arena_destroy(Arena *arena) {
    arena_release(arena, (ArenaMark){NULL, NULL});
    arena_trim(arena);
}
