// Hands a fuzzer's bytes to a reader that takes a path.
#ifndef AI_TEST_FUZZ_INPUT_H
#define AI_TEST_FUZZ_INPUT_H

#include "plugin/support/text.h"

#include <stdio.h>
#include <stdlib.h>

typedef void FileTest(Arena *arena, const char *path, Text content);

// The file exists only in memory. No input is large enough to excuse running out of memory, so that aborts.
void with_file(Text content, FileTest *test);

// Aborts with the claim if it is false.
static inline void require(bool holds, const char *claim) {
    if (holds)
        return;
    (void)fprintf(stderr, "false: %s\n", claim);
    abort();
}

#endif
