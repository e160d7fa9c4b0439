#include "plugin/findings/review/stored_result.h"

size_t count_occurrences(const json_t *result) {
    json_int_t count = json_integer_value(json_object_get(result, COUNT_KEY));
    return count > 1 && count <= MOST_OCCURRENCES ? (size_t)count : 1;
}

const char *plain_message(Arena *arena, const json_t *owner) {
    const char *text = json_string_value(json_object_get(json_object_get(owner, "message"), "text"));
    char *plain = arena_format(arena, "%s", text ? text : ""), *end = plain;
    for (const char *at = plain; *at; at++) {
        at += is_brace(at[0]) && at[1] == at[0];
        *end++ = *at;
    }
    *end = '\0';
    return plain;
}
