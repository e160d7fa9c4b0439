// Command lines as lists of words. No shell ever sees them.
#ifndef AI_PLUGIN_HOSTS_COMMAND_WORDS_H
#define AI_PLUGIN_HOSTS_COMMAND_WORDS_H

#include "plugin/hosts/command/command_line.h"
#include "plugin/support/text.h"

typedef enum { QUOTING_SHELL, QUOTING_RESPONSE_FILE } Quoting;

// Removes quotes and backslashes, and expands nothing. Returns false if a quote is left open.
bool split_words(Arena *arena, Text text, Quoting quoting, Strings *words);

// Appends the words, with those in the file in place of each `@file`. Returns NULL, or what went wrong.
const char *expand_response_files(Arena *arena, const char *directory, Strings words, Strings *expanded);

void append_words(Arena *arena, Strings *words, const char *const *more, size_t count);
bool has_word(Strings words, const char *word);
// `patterns` are for fnmatch, shorter than 64 bytes each, and separated by spaces.
bool matches_any(const char *patterns, const char *word);
// NULL if no word matches.
const char *last_match(Strings words, const char *patterns);
// With spaces between them, for people to read.
const char *join_words(Arena *arena, const char *const *words, size_t count);
// Orders lists as strcmp orders strings.
int compare_words(Strings a, Strings b);
// Sorts the words and removes the repeated ones.
void sort_words(Strings *words);

#endif
