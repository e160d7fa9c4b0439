// What the readers of our SARIF results share with their writer.
#ifndef AI_PLUGIN_FINDINGS_REVIEW_STORED_RESULT_H
#define AI_PLUGIN_FINDINGS_REVIEW_STORED_RESULT_H

#include "plugin/support/json.h"

#include <stdbool.h>

#define FINGERPRINT_KEY "aiCheck/v1"
#define NEIGHBOURS_KEY "aiCheckNeighbours/v1"
#define COUNT_KEY "occurrenceCount"
#define PROVED_IF_KEY "provedIf"
#define CONDITIONAL_KEY "conditional"

// The most findings that one result stands for. It bounds the memory that a count in a file can ask for.
enum { MOST_OCCURRENCES = 1000 };

// How many findings a result that was read stands for.
size_t count_occurrences(const json_t *result);
// The plain text of the `message` of a result or a notification; empty if it has none.
const char *plain_message(Arena *arena, const json_t *owner);

// Between a list of clauses, which is a string of lines, and JSON. The first gives NULL if the result has
// none, and the second if memory runs out.
const char *read_proved_if(Arena *arena, const json_t *result);
json_t *clause_array(const char *clauses);

// SARIF messages escape a brace by doubling it.
static inline bool is_brace(char byte) {
    return byte == '{' || byte == '}';
}

#endif
