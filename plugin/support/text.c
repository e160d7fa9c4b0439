#include "plugin/support/text.h"

#include <string.h>

Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

Text without_byte_order_mark(Text text) {
    if (text.size >= 3 && memcmp(text.bytes, "\xEF\xBB\xBF", 3) == 0)
        return (Text){text.bytes + 3, text.size - 3};
    return text;
}

// The bytes of the character at `offset`; 0 if it is cut short, overlong, a surrogate or past U+10FFFF.
static size_t character_size(Text text, size_t offset) {
    static const uint32_t LEAST[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.bytes + offset;
    if (bytes[0] < 0x80)
        return 1;
    size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || size > text.size - offset)
        return 0;
    uint32_t code = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    return code < LEAST[size] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0 : size;
}

size_t count_characters(Text text) {
    size_t count = 0;
    for (size_t offset = 0; offset < text.size; count++) {
        size_t size = character_size(text, offset);
        offset += size ? size : 1;
    }
    return count;
}

// Returns the size of the result, and only measures it if `out` is NULL.
static size_t copy_valid(char *out, Text text) {
    size_t length = 0;
    for (size_t offset = 0; offset < text.size;) {
        size_t size = character_size(text, offset);
        Text piece = size ? (Text){text.bytes + offset, size} : text_of(REPLACEMENT_CHARACTER);
        if (out)
            memcpy(out + length, piece.bytes, piece.size);
        length += piece.size;
        offset += size ? size : 1;
    }
    return length;
}

Text valid_utf8(Arena *arena, Text text) {
    char *copy = arena_zeroed(arena, copy_valid(NULL, text) + 1, 1);
    return (Text){copy, copy_valid(copy, text)};
}

const char *printable(Arena *arena, Text text) {
    char *copy = arena_string(arena, text.bytes, text.size);
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)copy[i] < ' ' || copy[i] == '\x7F')
            copy[i] = ' ';
    return valid_utf8(arena, (Text){copy, text.size}).bytes;
}

uint64_t hash_text(uint64_t hash, Text text) {
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (unsigned char)text.bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}

uint64_t hash_string(uint64_t hash, const char *string) {
    return hash_text(hash, (Text){string, strlen(string) + 1});
}
