// What the readers of our SARIF results share with their writer.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_STORED_RESULT_H
#define AI_PLUGIN_FINDINGS_REVIEW_STORED_RESULT_H

#include "plugin/support/json.h"

#include <stdbool.h>

#define FINGERPRINT_KEY "aiCheck/v1"
#define NEIGHBOURS_KEY "aiCheckNeighbours/v1"
#define COUNT_KEY "occurrenceCount"

// Past it a new result starts, so that a count that is read cannot ask for much memory.
enum { MOST_OCCURRENCES = 1000 };

// How many findings a result that was read stands for.
size_t count_occurrences(const json_t *result);
// The plain text of the `message` of a result or a notification; empty if it has none.
const char *plain_message(Arena *arena, const json_t *owner);

// In a message, it is written twice.
static inline bool is_brace(char byte) {
    return byte == '{' || byte == '}';
}

#endif
