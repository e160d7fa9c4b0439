#include "plugin/hosts/command/refusals.h"

#include "plugin/hosts/command/arity.h"
#include "plugin/hosts/command/words.h"

#include <string.h>

// The errors that have no place in a source: at most the program's name comes before them.
static Strings find_complaints(Arena *arena, Text messages) {
    Strings complaints = {0};
    char *rest = messages.size ? arena_string(arena, messages.bytes, messages.size) : NULL;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        const char *error = strstr(line, "error: ");
        if (error && (error == line || (line[0] != ' ' && strchr(line, ':') + 2 == error)))
            VECTOR_PUSH(arena, complaints, error);
    }
    return complaints;
}

static bool quotes(Arena *arena, const char *complaint, const char *text, size_t length) {
    const char *quoted = arena_format(arena, "'%.*s'", (int)length, text);
    const char *found = strstr(complaint, quoted), *advice = strstr(complaint, "did you mean");
    return found && (!advice || found < advice);
}

// A complaint about a value may quote the flag, only its name, or only the value.
static bool refuses(Arena *arena, const char *complaint, const char *flag) {
    bool is_tuning = matches_any("-m* -f*", flag);
    if (quotes(arena, complaint, flag, strlen(flag)))
        return is_tuning || strstr(complaint, "unknown argument") ||
               strstr(complaint, "unsupported option") || strstr(complaint, "unrecognized command");
    const char *equals = strchr(flag, '=');
    if (!is_tuning || !equals)
        return false;
    return quotes(arena, complaint, flag, (size_t)(equals + 1 - flag)) ||
           (flag[1] == 'm' && quotes(arena, complaint, equals + 1, strlen(equals + 1)));
}

bool drop_unknown_flags(Arena *arena, Text messages, Strings *flags, Strings *dropped) {
    Strings given = *flags, complaints = find_complaints(arena, messages);
    *flags = (Strings){0};
    for (size_t at = 0, length; at < given.count; at += length) {
        length = read_flag(arena, given, at).length;
        length = length < given.count - at ? length : given.count - at;
        bool is_refused = false;
        for (size_t i = 0; !is_refused && i < complaints.count; i++)
            is_refused = refuses(arena, complaints.items[i], given.items[at]);
        if (is_refused)
            VECTOR_PUSH(arena, *dropped, join_words(arena, given.items + at, length));
        else
            append_words(arena, flags, given.items + at, length);
    }
    return flags->count < given.count;
}
