#include "test/fuzz/input.h"

#include <sys/mman.h>
#include <unistd.h>

void with_file(Text content, FileTest *test) {
    int file = memfd_create("input", MFD_CLOEXEC);
    require(file >= 0 && write(file, content.bytes, content.size) == (ssize_t)content.size,
            "the input can be written");
    jmp_buf out_of_memory;
    Arena arena = {.out_of_memory = &out_of_memory};
    if (setjmp(out_of_memory))
        require(false, "the memory suffices");
    test(&arena, arena_format(&arena, "/proc/self/fd/%d", file), content);
    arena_destroy(&arena);
    (void)close(file);
}
