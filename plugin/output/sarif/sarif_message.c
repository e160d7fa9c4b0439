#include "plugin/output/sarif/sarif_message.h"

#include "plugin/findings/review/stored_result.h"

#include <stdbool.h>
#include <string.h>

// GitLab drops a result with a longer message.
enum { MOST_CHARACTERS = 2048, MOST_BYTES = 4 * (MOST_CHARACTERS + 2) };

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
