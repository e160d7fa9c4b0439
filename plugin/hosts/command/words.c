#include "plugin/hosts/command/words.h"

#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RESPONSE_FILES = 256, MOST_RESPONSE_BYTES = 16 << 20 };

static bool is_escape(const char *at, const char *end, char quote, Quoting quoting) {
    if (*at != '\\' || at + 1 == end)
        return false;
    return quoting == QUOTING_RESPONSE_FILE || !quote || (quote == '"' && strchr("\"\\$`\n", at[1]));
}

// Copies one word to `*out`. Returns where it ends, or NULL if it does not.
static const char *take_word(const char *at, const char *end, Quoting quoting, char **out) {
    char quote = 0;
    for (; at < end && (quote || !isspace((unsigned char)*at)); at++) {
        if (is_escape(at, end, quote, quoting)) {
            if (*++at != '\n')
                *(*out)++ = *at;
        } else if (quote ? *at == quote : *at == '"' || *at == '\'') {
            quote = quote ? '\0' : *at;
        } else {
            *(*out)++ = *at;
        }
    }
    *(*out)++ = '\0';
    return quote ? NULL : at;
}

bool split_words(Arena *arena, Text text, Quoting quoting, Strings *words) {
    char *out = arena_allocate(arena, text.size + 1);
    for (const char *at = text.bytes, *end = at + text.size; at < end;) {
        if (isspace((unsigned char)*at)) {
            at++;
            continue;
        }
        VECTOR_PUSH(arena, *words, out);
        if (!(at = take_word(at, end, quoting, &out)))
            return false;
    }
    return true;
}

static const char *expand(Arena *arena, const char *directory, Strings words, Strings *expanded,
                          unsigned *files_read) {
    for (size_t i = 0; i < words.count; i++) {
        if (words.items[i][0] != '@') {
            VECTOR_PUSH(arena, *expanded, words.items[i]);
            continue;
        }
        const char *path = path_join(arena, directory, words.items[i] + 1);
        if (++*files_read > MOST_RESPONSE_FILES)
            return arena_format(arena, "too many response files at '%s'; does it name itself?", path);
        Text text;
        int error = read_file(arena, path, MOST_RESPONSE_BYTES, &text);
        if (error)
            return arena_format(arena, "cannot read the response file '%s': %s", path, strerror(error));
        Strings inner = {0};
        if (!split_words(arena, without_byte_order_mark(text), QUOTING_RESPONSE_FILE, &inner))
            return arena_format(arena, "the response file '%s' leaves a quote open", path);
        const char *problem = expand(arena, directory, inner, expanded, files_read);
        if (problem)
            return problem;
    }
    return NULL;
}

const char *expand_response_files(Arena *arena, const char *directory, Strings words, Strings *expanded) {
    unsigned files_read = 0;
    return expand(arena, directory, words, expanded, &files_read);
}

void append_words(Arena *arena, Strings *words, const char *const *more, size_t count) {
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(arena, *words, more[i]);
}

bool has_word(Strings words, const char *word) {
    for (size_t i = 0; i < words.count; i++)
        if (strcmp(words.items[i], word) == 0)
            return true;
    return false;
}

bool matches_any(const char *patterns, const char *word) {
    char pattern[64];
    for (size_t length; *patterns; patterns += length + (patterns[length] == ' ')) {
        length = strcspn(patterns, " ");
        // The second byte tells most flags apart, and a large build has millions.
        if (patterns[0] == '-' && length > 1 && patterns[1] != '*' &&
            (word[0] != '-' || word[1] != patterns[1]))
            continue;
        *(char *)mempcpy(pattern, patterns, length) = '\0';
        if (fnmatch(pattern, word, 0) == 0)
            return true;
    }
    return false;
}

const char *last_match(Strings words, const char *patterns) {
    for (size_t i = words.count; i > 0; i--)
        if (matches_any(patterns, words.items[i - 1]))
            return words.items[i - 1];
    return NULL;
}

const char *join_words(Arena *arena, const char *const *words, size_t count) {
    size_t size = 1;
    for (size_t i = 0; i < count; i++)
        size += strlen(words[i]) + 1;
    char *joined = arena_zeroed(arena, size, 1), *end = joined;
    for (size_t i = 0; i < count; i++) {
        if (i)
            *end++ = ' ';
        end = stpcpy(end, words[i]);
    }
    return joined;
}

int compare_words(Strings a, Strings b) {
    int order = (a.count > b.count) - (a.count < b.count);
    for (size_t i = 0; !order && i < a.count; i++)
        order = strcmp(a.items[i], b.items[i]);
    return order;
}

static int compare_strings(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void sort_words(Strings *words) {
    if (!words->count)
        return;
    qsort((void *)words->items, words->count, sizeof *words->items, compare_strings);
    size_t kept = 1;
    for (size_t i = 1; i < words->count; i++)
        if (strcmp(words->items[i], words->items[kept - 1]) != 0)
            words->items[kept++] = words->items[i];
    words->count = kept;
}
