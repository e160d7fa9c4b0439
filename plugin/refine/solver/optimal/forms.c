// Reads the linear forms that users give.
#include "plugin/refine/solver/optimal/templates.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_NUMBER = 1000000000 };

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " \t");
}

// Each returns the rest, or NULL.
static const char *read_term(Arena *arena, const char *text, int sign, NamedForm *form) {
    char *end = (char *)text;
    long long factor = isdigit((unsigned char)*text) ? strtoll(text, &end, 10) : 1;
    const char *name = skip_spaces(end);
    if (factor > LARGEST_NUMBER)
        return NULL;
    if (end != text && *name != '*') {
        form->constant += sign * factor;
        return name;
    }
    name = skip_spaces(name + (end != text));
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_')
        length++;
    if (!length || form->count == MOST_FORM_TERMS)
        return NULL;
    form->names[form->count] = arena_string(arena, name, length);
    form->coefficients[form->count++] = sign * factor;
    return skip_spaces(name + length);
}

static const char *read_sum(Arena *arena, const char *text, int sign, NamedForm *form) {
    text = skip_spaces(text);
    do {
        bool has_sign = *text == '+' || *text == '-';
        text = read_term(arena, skip_spaces(text + has_sign), *text == '-' ? -sign : sign, form);
    } while (text && (*text == '+' || *text == '-'));
    return text;
}

bool form_parse(Arena *arena, const char *text, bool is_partition, NamedForm *form) {
    *form = (NamedForm){.text = skip_spaces(text)};
    int sign = strchr(text, '>') ? -1 : 1;
    text = read_sum(arena, text, sign, form);
    if (text && is_partition) {
        if (*text != '<' && *text != '>')
            return false;
        form->is_strict = text[1] != '=';
        text = read_sum(arena, text + (form->is_strict ? 1 : 2), -sign, form);
    }
    return text && !*text && form->count > 0;
}
