#include "plugin/support/json.h"

#include "plugin/support/file.h"

#include <string.h>

json_t *load_json(Arena *arena, const char *path, const char **problem) {
    ArenaMark mark = arena_mark(arena);
    Text text = {0};
    int error = read_file(arena, path, INT32_MAX, &text);
    text = without_byte_order_mark(error ? text_of("") : text);
    json_error_t syntax;
    json_t *value = json_loadb(text.bytes, text.size, JSON_ALLOW_NUL, &syntax);
    arena_release(arena, mark);
    if (error)
        *problem = arena_format(arena, "cannot read '%s': %s", path, strerror(error));
    else if (!value)
        *problem = arena_format(arena, "'%s' is not JSON: line %d: %s", path, syntax.line, syntax.text);
    return value;
}

json_t *must_have(Arena *arena, json_t *value) {
    if (!value)
        longjmp(*arena->out_of_memory, 1);
    return value;
}

void append_json(Arena *arena, json_t *array, json_t *item) {
    json_decref(must_have(arena, append(json_incref(array), item)));
}

void set_json(Arena *arena, json_t *object, const char *key, json_t *value) {
    json_decref(must_have(arena, with(json_incref(object), key, value)));
}

const char *string_member(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

json_t *first_of_member(const json_t *object, const char *key) {
    return json_array_get(json_object_get(object, key), 0);
}
