#include "plugin/findings/review/comments.h"

#include "plugin/findings/review/scan.h"
#include "plugin/findings/review/sources.h"
#include "plugin/program/rules.h"

#include <string.h>

#define MARKER "ai-check:"

static const char FORM[] = "write '" MARKER " ignore CHECK: REASON'";

typedef struct {
    Arena *arena;
    Text file;
    size_t end_of_code; // of the last token so far
    unsigned open_conditions;
    size_t counted; // `line` is that of this offset
    uint32_t line;
    size_t line_start, line_end; // of the line that was last asked for
    IgnoreComments comments;
} Scanner;

static bool is_space(char byte) {
    return (unsigned char)byte <= ' ';
}

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " ");
}

// The words of a comment on one line, without its delimiters and the stars that frame it.
static const char *words_of(Arena *arena, Text comment) {
    bool is_block = comment.bytes[1] == '*';
    char *words = arena_zeroed(arena, comment.size, 1);
    size_t length = 0;
    bool is_in_margin = true;
    for (size_t i = 2; i < comment.size && !(is_block && has_prefix_at(comment, i, "*/")); i++) {
        char byte = comment.bytes[i];
        is_in_margin = is_line_break(byte) || (is_in_margin && (is_space(byte) || strchr("*/!<", byte)));
        if (!is_in_margin && !is_space(byte))
            words[length++] = byte;
        else if (length && words[length - 1] != ' ')
            words[length++] = ' ';
    }
    return printable(arena, (Text){words, length - (length && words[length - 1] == ' ')});
}

// Returns NULL, or the mistake.
static const char *parse(Arena *arena, const char *rest, IgnoreComment *comment) {
    static const char VERB[] = "ignore ";
    if (strncmp(rest, VERB, strlen(VERB)) != 0)
        return FORM;
    rest += strlen(VERB) - 1;
    RuleSet rules = 0;
    do {
        rest = skip_spaces(rest + 1);
        const char *name = arena_string(arena, rest, strcspn(rest, " ,+:"));
        Rule rule = rule_named(name);
        if (rule == RULE_COUNT)
            return name[0] ? arena_format(arena, "there is no check '%s'", name) : FORM;
        rules |= 1U << rule;
        rest = skip_spaces(rest + strlen(name));
    } while (*rest == ',' || *rest == '+');
    if (*rest != ':' || !*skip_spaces(rest + 1))
        return arena_format(arena, "it needs a reason; %s", FORM);
    comment->rules = rules;
    comment->reason = skip_spaces(rest + 1);
    return NULL;
}

static size_t next_code(Text file, size_t offset) {
    while (offset < file.size) {
        size_t end = is_space(file.bytes[offset]) ? offset + 1 : end_of_comment(file, offset);
        if (end == offset)
            break;
        offset = end;
    }
    return offset;
}

static uint32_t line_at(Scanner *scanner, size_t offset) {
    for (; scanner->counted < offset; scanner->counted++)
        scanner->line += is_line_break(scanner->file.bytes[scanner->counted]) &&
                         !has_prefix_at(scanner->file, scanner->counted, "\r\n");
    return scanner->line;
}

// Also sets `line_end`. A long line is measured once.
static size_t start_of_line(Scanner *scanner, size_t offset) {
    if (offset >= scanner->line_start && offset < scanner->line_end)
        return scanner->line_start;
    scanner->line_end = offset + line_after((Spot){scanner->file, offset}).size;
    while (offset > 0 && !is_line_break(scanner->file.bytes[offset - 1]))
        offset--;
    return scanner->line_start = offset;
}

static bool has_marker(Text text) {
    return memmem(text.bytes, text.size, MARKER, strlen(MARKER)) != NULL;
}

static void read_comment(Scanner *scanner, size_t start, size_t end) {
    Text file = scanner->file, text = {file.bytes + start, end - start};
    const char *words = has_marker(text) ? words_of(scanner->arena, text) : "";
    if (strncmp(words, MARKER, strlen(MARKER)) != 0)
        return;
    size_t line_start = start_of_line(scanner, start);
    size_t covered = scanner->end_of_code > line_start ? start : next_code(file, end);
    size_t covered_start = start_of_line(scanner, covered);
    IgnoreComment comment = {.line = line_at(scanner, start),
                             .column = (uint32_t)(start - line_start) + 1,
                             .covered_start = covered_start,
                             .covered_end = scanner->line_end,
                             .is_conditional = scanner->open_conditions > 0};
    comment.mistake = parse(scanner->arena, skip_spaces(words + strlen(MARKER)), &comment);
    VECTOR_PUSH(scanner->arena, scanner->comments, comment);
}

static void read_directive(Scanner *scanner, size_t offset) {
    Text file = scanner->file;
    while (offset < file.size && (file.bytes[offset] == ' ' || file.bytes[offset] == '\t'))
        offset++;
    if (has_prefix_at(file, offset, "if"))
        scanner->open_conditions++;
    else if (has_prefix_at(file, offset, "endif") && scanner->open_conditions)
        scanner->open_conditions--;
}

// Returns the offset after the space, comment or token.
static size_t read_next(Scanner *scanner, size_t offset) {
    Text file = scanner->file;
    if (is_space(file.bytes[offset]))
        return offset + 1;
    size_t end = end_of_comment(file, offset);
    if (end > offset) {
        read_comment(scanner, offset, end);
        return end;
    }
    if (file.bytes[offset] == '#' && scanner->end_of_code <= start_of_line(scanner, offset))
        read_directive(scanner, offset + 1);
    return scanner->end_of_code = end_of_token(file, offset);
}

IgnoreComments find_ignore_comments(Arena *arena, Text file) {
    Scanner scanner = {.arena = arena, .file = file, .line = 1};
    if (has_marker(file))
        for (size_t offset = file.size - without_byte_order_mark(file).size; offset < file.size;)
            offset = read_next(&scanner, offset);
    return scanner.comments;
}
