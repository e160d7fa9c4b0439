// Jansson's values beside arenas.
#ifndef AI_PLUGIN_HOSTS_COMMAND_JSON_H
#define AI_PLUGIN_HOSTS_COMMAND_JSON_H

#include "domains/support/arena.h"

#include <jansson.h>

// Returns NULL and sets `problem`, which names the file, if it cannot be read or is not JSON.
json_t *load_json(Arena *arena, const char *path, const char **problem);

// Jumps as the arena does if Jansson ran out of memory.
json_t *must_have(Arena *arena, json_t *value);
void append_json(Arena *arena, json_t *array, json_t *item);
void set_json(Arena *arena, json_t *object, const char *key, json_t *value);

// Empty if the member is missing or no string.
const char *string_member(const json_t *object, const char *key);

#endif
