// Replaces glibc's allocator for the whole process, so that no block is freed behind the table's back. The
// definitions are weak: a program's own allocator wins.
#include "runtime/audit/objects.h"

#include <errno.h>

#define REPLACEMENT __attribute__((weak, visibility("default")))

// NOLINTBEGIN(bugprone-reserved-identifier): these are glibc's.
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);
// NOLINTEND(bugprone-reserved-identifier)

static size_t padded(size_t size) {
    return size > SIZE_MAX - AUDIT_PADDING ? SIZE_MAX : size + AUDIT_PADDING;
}

static void *track(void *block, size_t size) {
    if (!block)
        return NULL;
    ai_audit_add_object((AuditExtent){(uintptr_t)block, size});
    __ai_audit_write(block, size);
    return block;
}

REPLACEMENT void *malloc(size_t size) {
    return track(__libc_malloc(padded(size)), size);
}

REPLACEMENT void *calloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        total = SIZE_MAX;
    return track(__libc_calloc(1, padded(total)), total);
}

REPLACEMENT void *realloc(void *block, size_t size) {
    ai_audit_remove_object((uintptr_t)block);
    bool only_frees = block && !size;
    return track(__libc_realloc(block, only_frees ? 0 : padded(size)), size);
}

REPLACEMENT void *aligned_alloc(size_t alignment, size_t size) {
    return track(__libc_memalign(alignment, padded(size)), size);
}

REPLACEMENT int posix_memalign(void **result, size_t alignment, size_t size) {
    if (alignment < sizeof(void *) || (alignment & (alignment - 1)))
        return EINVAL;
    void *block = track(__libc_memalign(alignment, padded(size)), size);
    if (!block)
        return ENOMEM;
    *result = block;
    return 0;
}

REPLACEMENT void free(void *block) {
    ai_audit_remove_object((uintptr_t)block);
    __libc_free(block);
}
