#include "plugin/support/assertion.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FAILURE_FORMAT "internal error at %s:%u (%s)"

Assertions assertions_create(const Arena *fallback) {
    const char *strict = getenv("AI_STRICT");
    return (Assertions){.is_strict = strict && strcmp(strict, "1") == 0, .fallback = fallback};
}

void assertion_fail(Assertions *assertions, const char *condition, const char *file, unsigned line) {
    if (assertions->is_strict) {
        (void)fprintf(stderr, "ai-check: " FAILURE_FORMAT "\n", file, line, condition);
        abort();
    }
    assertions->failure = (FailedAssertion){condition, file, line};
    longjmp(*(assertions->recovery ? assertions->recovery : assertions->fallback->out_of_memory), 1);
}

const char *assertion_describe(Arena *arena, FailedAssertion failure) {
    return arena_format(arena, FAILURE_FORMAT, failure.file, failure.line, failure.condition);
}
