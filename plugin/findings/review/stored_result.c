#include "plugin/findings/review/stored_result.h"

#include "plugin/findings/wording/clauses.h"

#include <string.h>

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

const char *read_proved_if(Arena *arena, const json_t *result) {
    const json_t *array = json_object_get(json_object_get(result, "properties"), PROVED_IF_KEY);
    const char *clauses = NULL;
    for (size_t i = 0; i < json_array_size(array); i++)
        clauses = join_clause_lists(arena, clauses, json_string_value(json_array_get(array, i)));
    return clauses;
}

json_t *clause_array(const char *clauses) {
    json_t *array = json_array();
    while (*clauses) {
        size_t length = strcspn(clauses, "\n");
        array = append(array, json_stringn(clauses, length));
        clauses += length + (clauses[length] != '\0');
    }
    return array;
}
