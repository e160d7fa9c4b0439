#include "plugin/findings/review/scan.h"

#include <string.h>

bool has_prefix_at(Text text, size_t offset, const char *prefix) {
    size_t length = strlen(prefix);
    return length <= text.size - offset && memcmp(text.bytes + offset, prefix, length) == 0;
}

// A backslash takes the next character with it, which may be a line break.
static size_t end_of_character(Text text, size_t offset) {
    if (text.bytes[offset] != '\\' || offset + 1 == text.size)
        return offset + 1;
    return offset + (has_prefix_at(text, offset + 1, "\r\n") ? 3 : 2);
}

size_t end_of_line(Text text, size_t offset) {
    while (offset < text.size && !is_line_break(text.bytes[offset]))
        offset = end_of_character(text, offset);
    return offset;
}

size_t end_of_comment(Text text, size_t offset) {
    if (has_prefix_at(text, offset, "//"))
        return end_of_line(text, offset);
    if (!has_prefix_at(text, offset, "/*"))
        return offset;
    const char *end = memmem(text.bytes + offset + 2, text.size - offset - 2, "*/", 2);
    return end ? (size_t)(end - text.bytes) + 2 : text.size;
}

size_t end_of_piece(Text text, size_t offset) {
    char quote = text.bytes[offset++];
    if (quote != '"' && quote != '\'')
        return offset;
    while (offset < text.size && text.bytes[offset] != quote && !is_line_break(text.bytes[offset]))
        offset = end_of_character(text, offset);
    return offset < text.size ? offset + 1 : text.size;
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool is_in_word(char byte) {
    return is_digit(byte) || ((byte | ' ') >= 'a' && (byte | ' ') <= 'z') || byte == '_' ||
           (unsigned char)byte >= 0x80;
}

// In a number such as 1'000, the quote starts no literal.
size_t end_of_token(Text text, size_t offset) {
    bool is_number = is_digit(text.bytes[offset]);
    size_t end = offset;
    while (end < text.size && (is_in_word(text.bytes[end]) || (is_number && text.bytes[end] == '\'')))
        end++;
    return end > offset ? end : end_of_piece(text, offset);
}
