// Parameters that are strings.
// hosts: clang
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *skip_blanks(const char *s) {
    while (isspace((unsigned char)*s)) // closed
        s++;
    return s;
}

int count_escapes(const char *s) {
    int odd = 0;
    for (; *s; s++) // closed
        if (s[0] == '\\' && s[1]) // closed
            s++, odd ^= 1;
    return odd;
}

int count_escapes_past_the_end(const char *s) {
    int odd = 0;
    for (; *s; s++) // reported: out-of-bounds
        if (s[0] == '\\')
            s++, odd ^= 1;
    return odd;
}

char *value_of(const char *pair) {
    const char *equals = strchr(pair, '='); // closed
    if (!equals)
        return NULL;
    size_t length = strlen(equals + 1); // closed
    char *copy = malloc(length + 1);
    if (copy)
        memcpy(copy, equals + 1, length + 1); // closed
    return copy;
}

char *copy_without_room(const char *text) {
    char *copy = malloc(strlen(text));
    if (copy)
        strcpy(copy, text); // reported: out-of-bounds
    return copy;
}

int initial(const char *name) {
    char local[16];
    strcpy(local, name); // reported: out-of-bounds
    return local[0];
}
