// All JSON is built as Jansson's values, with `json_pack` and these.
#ifndef AI_PLUGIN_SUPPORT_JSON_H
#define AI_PLUGIN_SUPPORT_JSON_H

#include "domains/support/arena.h"

#include <jansson.h>

// Returns NULL and sets `problem`, which names the file, if it cannot be read or is not JSON.
json_t *load_json(Arena *arena, const char *path, const char **problem);

// These take over the values that they are given, and return NULL if one is NULL or memory runs out.
static inline json_t *append(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}
static inline json_t *with(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new_nocheck(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}
// Jumps as the arena does if Jansson ran out of memory.
json_t *must_have(Arena *arena, json_t *value);
// Like `append` and `with`, for a container that stays its owner's; they jump as `must_have` does.
void append_json(Arena *arena, json_t *array, json_t *item);
void set_json(Arena *arena, json_t *object, const char *key, json_t *value);

// Empty if the member is missing or no string.
const char *string_member(const json_t *object, const char *key);
// The first item of the member; NULL if it is missing, empty or no array.
json_t *first_of_member(const json_t *object, const char *key);

#endif
