// Building Jansson's values. Each function takes over the values that it is given, and returns NULL if one of
// them is NULL or memory runs out.
#ifndef AI_PLUGIN_OUTPUT_SARIF_JSON_VALUES_H
#define AI_PLUGIN_OUTPUT_SARIF_JSON_VALUES_H

#include <jansson.h>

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

#endif
