// Bytes that are usually, but not always, UTF-8.
#ifndef AI_PLUGIN_SUPPORT_TEXT_H
#define AI_PLUGIN_SUPPORT_TEXT_H

#include "domains/support/arena.h"

#include <stdbool.h>
#include <stdint.h>

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"
#define HASH_START UINT64_C(0xcbf29ce484222325)

typedef struct {
    const char *bytes;
    size_t size;
} Text;

static inline bool is_line_break(char byte) {
    return byte == '\n' || byte == '\r';
}

Text text_of(const char *string);
Text without_byte_order_mark(Text text);
// Each byte that is not valid UTF-8 counts as one character.
size_t count_characters(Text text);
// A terminated copy with U+FFFD in place of each invalid byte.
Text valid_utf8(Arena *arena, Text text);
// Valid UTF-8 with spaces for control characters, so that it stays one line and cannot steer a terminal.
const char *printable(Arena *arena, Text text);

// FNV-1a. Fingerprints in users' baselines depend on it, so it must not change.
uint64_t hash_text(uint64_t hash, Text text);
// Includes the terminator, so that a sequence of strings is hashed unambiguously.
uint64_t hash_string(uint64_t hash, const char *string);

#endif
