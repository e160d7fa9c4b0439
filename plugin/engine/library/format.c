#include "plugin/engine/library/format.h"

#include "plugin/state/memory/memory.h"

#include <string.h>

enum { LONGEST_FORMAT = 1 << 16, LARGEST_WIDTH = 1 << 30 };

// Characters outside ASCII become '?': they are plain text either way.
static const char *read_text(ContractRun *run, const Value *pointer, ObjectId target, unsigned unit) {
    State *state = &run->state;
    const Block *block = block_of(state, target);
    Span span;
    if (!block || !memory_span(state, pointer, block, unit, &span) || span.first != span.last)
        return NULL;
    VECTOR(char) text = {0};
    Type type = {TYPE_INTEGER, (uint8_t)(8 * unit), false};
    for (int64_t offset = span.first; offset + unit <= block_limit(block) && text.count < LONGEST_FORMAT;
         offset += unit) {
        const Run *run_at = block->contents ? &block->contents->runs[0] : NULL;
        Integer character;
        if (unit == 1 && run_at && run_at->kind == RUN_BYTES && run_at->begin == 0 && offset < run_at->end) {
            character = run_at->bytes[offset];
        } else {
            const Stored *stored =
                stored_unlink(state, contents_read(state, block->contents, span_at(offset), unit, type));
            if (!stored_is_constant(stored))
                return NULL;
            character = stored->bounds.range.low;
        }
        VECTOR_PUSH(run->call->analyzer->frames, text,
                    character >= 0 && character < 128 ? (char)character : '?');
        if (character == 0)
            return text.items;
    }
    return NULL;
}

static int64_t parse_number(const char **text, bool may_be_argument) {
    if (may_be_argument && **text == '*') {
        ++*text;
        return FORMAT_FROM_ARGUMENT;
    }
    int64_t number = FORMAT_NONE;
    for (; **text >= '0' && **text <= '9' && number < LARGEST_WIDTH; ++*text)
        number = (number < 0 ? 0 : 10 * number) + (**text - '0');
    return number;
}

static void parse_flags(const char **text, bool is_scan, Conversion *conversion) {
    for (; **text && strchr(is_scan ? "*'" : "-+ #0'I", **text); ++*text) {
        conversion->has_sign |= **text == '+' || **text == ' ';
        conversion->is_alternate |= **text == '#';
        conversion->is_grouped |= **text == '\'' || **text == 'I';
        conversion->is_skipped |= **text == '*';
    }
}

static void parse_length(const char **text, Conversion *conversion) {
    if (!**text || !strchr("hlLqjzt", **text))
        return;
    conversion->length = *(*text)++;
    if ((conversion->length == 'h' || conversion->length == 'l') && **text == conversion->length) {
        conversion->length = conversion->length == 'h' ? 'H' : 'q';
        ++*text;
    }
}

static bool skip_scan_set(const char **text) {
    *text += **text == '^';
    const char *end = **text ? strchr(*text + 1, ']') : NULL;
    *text = end ? end + 1 : *text;
    return end != NULL;
}

static bool parse_conversion(const char **text, bool is_scan, Conversion *conversion) {
    parse_flags(text, is_scan, conversion);
    conversion->width = parse_number(text, !is_scan);
    conversion->precision = FORMAT_NONE;
    if (!is_scan && **text == '.') {
        ++*text;
        int64_t precision = parse_number(text, true);
        conversion->precision = precision == FORMAT_NONE ? 0 : precision;
    }
    conversion->allocates = is_scan && **text == 'm';
    *text += conversion->allocates;
    parse_length(text, conversion);
    char letter = **text;
    if (!letter || !strchr(is_scan ? "diouxXaAeEfFgGcCsSpn[%" : "diouxXaAeEfFgGcCsSpnm%", letter))
        return false;
    ++*text;
    bool is_wide = letter == 'C' || letter == 'S';
    conversion->length = is_wide ? 'l' : conversion->length;
    conversion->letter = is_wide ? (char)(letter - 'A' + 'a') : letter;
    return letter != '[' || skip_scan_set(text);
}

bool format_parse(ContractRun *run, const Value *pointer, ObjectId target, unsigned unit, bool is_scan,
                  Conversions *conversions) {
    const char *text = read_text(run, pointer, target, unit);
    while (text) {
        size_t plain = strcspn(text, "%");
        Conversion conversion = {.text_before = (int64_t)plain};
        text += plain;
        if (*text) {
            text++;
            if (!parse_conversion(&text, is_scan, &conversion))
                return false;
        }
        VECTOR_PUSH(run->call->analyzer->frames, *conversions, conversion);
        if (!conversion.letter)
            return true;
    }
    return false;
}

int64_t format_integer_size(const Program *program, const Conversion *conversion) {
    switch (conversion->length) {
    case 'H':
        return 1;
    case 'h':
        return 2;
    case 0:
        return program->int_bits / 8;
    case 'l':
        return program->long_bits / 8;
    case 'z':
    case 't':
        return program->pointer_bits / 8;
    default:
        return 8;
    }
}

Pointer format_argument(const ContractRun *run, uint32_t index) {
    return (Pointer){index < run->call->operation->argument_count ? run->call->arguments[index] : (Value){0},
                     index + 1};
}

void format_give_up(ContractRun *run, bool has_list, bool may_write) {
    Alarm unknown = {.verdict = VERDICT_UNPROVED, .kind = ALARM_UNKNOWN_FORMAT};
    run_alarm(run, RULE_OUT_OF_BOUNDS, unknown, 0);
    run_alarm(run, RULE_NULL_DEREFERENCE, unknown, 0);
    if (may_write && has_list)
        memory_forget_exposed(&run->state);
    for (uint32_t i = run->contract->parameter_count; may_write && i < run->call->operation->argument_count;
         i++) {
        Term length = run_choose(run, term_constant(0), term_constant(LARGEST_OFFSET), EVIDENCE_NONE);
        if (run->call->arguments[i].type.kind == TYPE_POINTER)
            memory_fill(&run->state, &run->call->arguments[i], length, 1, NULL);
    }
}
