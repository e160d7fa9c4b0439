#include "plugin/output/sarif/sarif_message.h"

#include <stdbool.h>
#include <string.h>

// GitLab drops a result with a longer message.
enum { MOST_CHARACTERS = 2048, MOST_BYTES = 4 * (MOST_CHARACTERS + 2) };

static bool is_brace(char byte) {
    return byte == '{' || byte == '}';
}

// A space keeps `a[2](1)` from being a link, and means the same in C.
json_t *sarif_message(const char *text) {
    static const char CUT[] = "...";
    char escaped[MOST_BYTES];
    size_t size = 0, characters = 0, size_if_cut = 0;
    for (; *text && characters <= MOST_CHARACTERS; text++) {
        bool starts_character = (*text & 0xC0) != 0x80;
        if (starts_character && characters <= MOST_CHARACTERS - strlen(CUT))
            size_if_cut = size;
        characters += starts_character;
        escaped[size++] = *text;
        if (is_brace(*text) || (text[0] == ']' && text[1] == '(')) {
            escaped[size++] = is_brace(*text) ? *text : ' ';
            characters++;
        }
    }
    bool is_cut = characters > MOST_CHARACTERS;
    return json_pack("{ss%+}", "text", escaped, is_cut ? size_if_cut : size, is_cut ? CUT : "");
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
