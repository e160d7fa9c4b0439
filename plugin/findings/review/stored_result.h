// What the readers of our SARIF results share with their writer.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_STORED_RESULT_H
#define AI_PLUGIN_FINDINGS_REVIEW_STORED_RESULT_H

#include "plugin/support/json.h"

#include <stdbool.h>

#define FINGERPRINT_KEY "aiCheck/v1"
#define NEIGHBOURS_KEY "aiCheckNeighbours/v1"
#define COUNT_KEY "occurrenceCount"

// The most findings that one result stands for. It bounds the memory that a count in a file can ask for.
enum { MOST_OCCURRENCES = 1000 };

// How many findings a result that was read stands for.
size_t count_occurrences(const json_t *result);
// The plain text of the `message` of a result or a notification; empty if it has none.
const char *plain_message(Arena *arena, const json_t *owner);

// SARIF messages escape a brace by doubling it.
static inline bool is_brace(char byte) {
    return byte == '{' || byte == '}';
}

#endif
