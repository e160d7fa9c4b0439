// Checks of the analysis's own consistency. They are compiled into every build.
#ifndef AI_PLUGIN_SUPPORT_ASSERTION_H
#define AI_PLUGIN_SUPPORT_ASSERTION_H

#include "domains/support/arena.h"

#include <stdbool.h>

typedef struct {
    const char *condition; // NULL if nothing has failed
    const char *file;
    unsigned line;
} FailedAssertion;

typedef struct {
    bool is_strict;          // a failure aborts the process, and the costly assertions are checked too
    jmp_buf *recovery;       // where a failure jumps otherwise, or NULL
    const Arena *fallback;   // without `recovery`, a failure ends the work as if this arena had run out
    FailedAssertion failure; // that has not been recovered from
} Assertions;

// They are strict if the environment has AI_STRICT=1, as it does in tests and fuzzers.
Assertions assertions_create(const Arena *fallback);
_Noreturn __attribute__((cold)) void assertion_fail(Assertions *assertions, const char *condition,
                                                    const char *file, unsigned line);
// "internal error at FILE:LINE (CONDITION)"
const char *assertion_describe(Arena *arena, FailedAssertion failure);

#define ASSERT(assertions, condition)                                                                        \
    ((condition) ? (void)0 : assertion_fail(assertions, #condition, __FILE_NAME__, __LINE__))
// The condition must have no effect, not even on the count of work.
#define ASSERT_IF_STRICT(assertions, condition)                                                              \
    ((assertions)->is_strict ? ASSERT(assertions, condition) : (void)0)
#define UNREACHABLE(assertions) assertion_fail(assertions, "unreachable", __FILE_NAME__, __LINE__)

#endif
