#include "plugin/engine/interfaces/model/names.h"

#include "domains/support/arena.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool starts_word(const char *name, const char *at) {
    return at == name || !isalpha((unsigned char)at[-1]) ||
           (isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
}

static bool has_word(const char *name, const char *word) {
    size_t length = strlen(word);
    for (const char *at = name; *at; at++)
        if (starts_word(name, at) && strncasecmp(at, word, length) == 0 &&
            !islower((unsigned char)at[length]))
            return true;
    return false;
}

static bool ends_with(const char *name, const char *suffix) {
    size_t length = strlen(name), suffix_length = strlen(suffix);
    return length >= suffix_length && strcasecmp(name + length - suffix_length, suffix) == 0;
}

bool name_suggests_count(const char *name) {
    static const char *const SUFFIXES[] = {"len", "length", "size",  "count",    "cnt",
                                           "sz",  "siz",    "bytes", "capacity", "argc"};
    static const char *const WORDS[] = {"n",     "l",         "nb",    "num",    "number",
                                        "cap",   "len",       "size",  "length", "count",
                                        "alloc", "allocated", "nmemb", "nelem",  "nitems"};
    for (size_t i = 0; name && i < COUNT_OF(SUFFIXES); i++)
        if (ends_with(name, SUFFIXES[i]))
            return true;
    for (size_t i = 0; name && i < COUNT_OF(WORDS); i++)
        if (has_word(name, WORDS[i]))
            return true;
    return name &&
           (strcmp(name, "max") == 0 || strncmp(name, "num", 3) == 0 || strncmp(name, "size", 4) == 0);
}

bool name_suggests_end(const char *name) {
    return name && (ends_with(name, "end") || has_word(name, "end") || has_word(name, "limit") ||
                    has_word(name, "lim") || has_word(name, "stop") || has_word(name, "e"));
}

bool names_share_stem(const char *pointer, const char *count) {
    return pointer && count && strlen(pointer) > 1 && strcasestr(count, pointer);
}
