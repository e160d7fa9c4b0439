#include "plugin/hosts/command/checkout.h"

#include "plugin/support/writer.h"

#include <stdbool.h>
#include <string.h>

// A path starts the text, or follows a flag's name, a space or a quote. The middle of another path is none.
static bool starts_path(const char *text, const char *at) {
    const char *word = at;
    while (word > text && !strchr(" '\"=", word[-1]))
        word--;
    return !memchr(word, '/', (size_t)(at - word));
}

const char *move_paths(Arena *arena, CheckoutMove move, const char *text) {
    if (!move.from || !move.to || strcmp(move.from, move.to) == 0)
        return text;
    Writer moved = {.arena = arena};
    const char *done = text;
    size_t length = strlen(move.from);
    for (const char *at = strstr(text, move.from); at; at = strstr(at + length, move.from)) {
        if ((at[length] && at[length] != '/') || !starts_path(text, at))
            continue;
        writer_print(&moved, "%.*s%s", (int)(at - done), done, move.to);
        done = at + length;
    }
    return done == text ? text : arena_format(arena, "%s%s", writer_text(&moved), done);
}
