#include "plugin/support/yaml_reader.h"

#include "plugin/support/file.h"

#include <errno.h>
#include <string.h>

static const char *origin(const YamlReader *reader, yaml_mark_t mark) {
    return arena_format(reader->arena, "%s:%zu:%zu", reader->path, mark.line + 1, mark.column + 1);
}

const char *reader_place(const YamlReader *reader) {
    return origin(reader, reader->event.start_mark);
}

bool reader_refuse_at(YamlReader *reader, const char *place, const char *cause) {
    reader->problem = arena_format(reader->arena, "%s: %s", place, cause);
    return false;
}

bool reader_refuse(YamlReader *reader, const char *cause) {
    return reader_refuse_at(reader, reader_place(reader), cause);
}

// For an error in decoding, libyaml gives only an offset.
static const char *origin_of_offset(const YamlReader *reader, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset && i < reader->content.size; i++)
        line += reader->content.bytes[i] == '\n';
    return arena_format(reader->arena, "%s:%zu", reader->path, line);
}

// libyaml's complaint does not say which character it means.
static bool is_stopped_at_tab(const yaml_parser_t *parser) {
    return parser->error == YAML_SCANNER_ERROR && parser->buffer.pointer < parser->buffer.last &&
           *parser->buffer.pointer == '\t';
}

static bool refuse_syntax(YamlReader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    if (parser->error == YAML_MEMORY_ERROR)
        longjmp(*reader->arena->out_of_memory, 1);
    const char *cause = arena_format(reader->arena, "invalid YAML: %s", parser->problem);
    if (parser->error == YAML_READER_ERROR)
        return reader_refuse_at(reader, origin_of_offset(reader, parser->problem_offset), cause);
    if (is_stopped_at_tab(parser))
        cause = "invalid YAML: a tab cannot indent; use spaces";
    else if (parser->context)
        cause = arena_format(reader->arena, "%s %s from line %zu", cause, parser->context,
                             parser->context_mark.line + 1);
    return reader_refuse_at(reader, origin(reader, parser->problem_mark), cause);
}

bool reader_advance(YamlReader *reader) {
    yaml_event_delete(&reader->event);
    if (!yaml_parser_parse(&reader->parser, &reader->event))
        return refuse_syntax(reader);
    return reader->event.type != YAML_ALIAS_EVENT || reader_refuse(reader, "YAML aliases are not supported");
}

bool reader_next_item(YamlReader *reader) {
    return reader_advance(reader) && reader->event.type != YAML_SEQUENCE_END_EVENT &&
           reader->event.type != YAML_MAPPING_END_EVENT;
}

static bool is_null(const yaml_event_t *event) {
    if (event->type != YAML_SCALAR_EVENT || event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE)
        return false;
    const char *text = (const char *)event->data.scalar.value;
    return !text[0] || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0;
}

bool reader_scalar(YamlReader *reader, const char *expected, const char **value) {
    if (reader->event.type != YAML_SCALAR_EVENT)
        return reader_refuse(reader, expected);
    const char *text = (const char *)reader->event.data.scalar.value;
    size_t length = reader->event.data.scalar.length;
    if (strlen(text) != length)
        return reader_refuse(reader, "a name or value has a null character");
    if (strstr(text, REPLACEMENT_CHARACTER))
        return reader_refuse(reader, "a name or value is not valid UTF-8; save the file as UTF-8");
    *value = is_null(&reader->event) ? "" : arena_string(reader->arena, text, length);
    return true;
}

bool reader_check_version(YamlReader *reader, const char *place, const char *version) {
    return strcmp(version, "1") == 0 ||
           reader_refuse_at(reader, place,
                            arena_format(reader->arena,
                                         "version '%s' is not supported; this ai-check reads version 1",
                                         version));
}

static void read_stream(YamlReader *reader, RootReader *read_root, void *context) {
    bool has_root = false;
    while (reader_advance(reader) && reader->event.type != YAML_STREAM_END_EVENT) {
        yaml_event_type_t type = reader->event.type;
        if (type == YAML_STREAM_START_EVENT || type == YAML_DOCUMENT_START_EVENT ||
            type == YAML_DOCUMENT_END_EVENT || is_null(&reader->event))
            continue;
        if (!(has_root ? reader_refuse(reader, "expected only one YAML document")
                       : read_root(reader, context)))
            return;
        has_root = true;
    }
}

// Frees libyaml's memory also when the arena runs out.
bool reader_run(YamlReader *reader, RootReader *read_root, void *context) {
    jmp_buf *outer = reader->arena->out_of_memory;
    if (!yaml_parser_initialize(&reader->parser))
        longjmp(*outer, 1);
    yaml_parser_set_input_string(&reader->parser, (const unsigned char *)reader->content.bytes,
                                 reader->content.size);
    jmp_buf out_of_memory;
    volatile bool has_ended = false;
    reader->arena->out_of_memory = &out_of_memory;
    if (!setjmp(out_of_memory)) {
        read_stream(reader, read_root, context);
        has_ended = true;
    }
    reader->arena->out_of_memory = outer;
    yaml_event_delete(&reader->event);
    yaml_parser_delete(&reader->parser);
    if (!has_ended)
        longjmp(*outer, 1);
    return !reader->problem;
}

static bool is_utf16(Text text) {
    return text.size >= 2 &&
           (memcmp(text.bytes, "\xFF\xFE", 2) == 0 || memcmp(text.bytes, "\xFE\xFF", 2) == 0);
}

// UTF-32, and UTF-16 without its mark, have a zero among the first bytes. In UTF-16 that takes two in a row.
static bool has_unknown_encoding(Text text) {
    size_t size = text.size < 4 ? text.size : 4;
    return is_utf16(text) ? size == 4 && !text.bytes[2] && !text.bytes[3]
                          : memchr(text.bytes, 0, size) != NULL;
}

bool reader_load(YamlReader *reader) {
    Arena *arena = reader->arena;
    int error = read_file(arena, reader->path, (size_t)MOST_YAML_KIB * 1024, &reader->content);
    if (error)
        return reader_refuse_at(reader, reader->path,
                                error == EFBIG
                                    ? arena_format(arena, "larger than the limit of %d KiB", MOST_YAML_KIB)
                                    : arena_format(arena, "cannot read it: %s", strerror(error)));
    if (has_unknown_encoding(reader->content))
        return reader_refuse_at(reader, reader->path,
                                "neither UTF-8 nor UTF-16 with a byte-order mark; save the file as UTF-8");
    // libyaml would refuse Latin-1 even in a comment.
    if (!is_utf16(reader->content))
        reader->content = valid_utf8(arena, reader->content);
    return true;
}
