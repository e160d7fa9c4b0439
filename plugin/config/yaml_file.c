// A file is one mapping from names to scalars or to sequences of scalars. Reading stops at the first event
// outside that shape, so neither deep nesting nor aliases cost anything.
#include "plugin/config/yaml_file.h"

#include "plugin/support/file.h"
#include "plugin/support/path.h"

#include <errno.h>
#include <string.h>
#include <yaml.h>

enum { MAX_FILE_KIB = 256, MAX_SETTINGS = 100 };

typedef struct {
    Arena *arena;
    const char *path;
    Text content;
    yaml_parser_t parser;
    yaml_event_t event;
    ConfigFile result;
} Reader;

static const char *origin(const Reader *reader, yaml_mark_t mark) {
    return arena_format(reader->arena, "%s:%zu:%zu", reader->path, mark.line + 1, mark.column + 1);
}

static bool refuse_at(Reader *reader, const char *place, const char *cause) {
    reader->result.problem = arena_format(reader->arena, "%s: %s", place, cause);
    return false;
}

static bool refuse(Reader *reader, const char *cause) {
    return refuse_at(reader, origin(reader, reader->event.start_mark), cause);
}

// For an error in decoding, libyaml gives only an offset.
static const char *origin_of_offset(const Reader *reader, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset && i < reader->content.size; i++)
        line += reader->content.bytes[i] == '\n';
    return arena_format(reader->arena, "%s:%zu", reader->path, line);
}

static bool refuse_syntax(Reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    if (parser->error == YAML_MEMORY_ERROR)
        longjmp(*reader->arena->out_of_memory, 1);
    const char *cause = arena_format(reader->arena, "invalid YAML: %s", parser->problem);
    if (parser->error == YAML_READER_ERROR)
        return refuse_at(reader, origin_of_offset(reader, parser->problem_offset), cause);
    if (parser->context)
        cause = arena_format(reader->arena, "%s %s from line %zu", cause, parser->context,
                             parser->context_mark.line + 1);
    return refuse_at(reader, origin(reader, parser->problem_mark), cause);
}

static bool advance(Reader *reader) {
    yaml_event_delete(&reader->event);
    if (!yaml_parser_parse(&reader->parser, &reader->event))
        return refuse_syntax(reader);
    return reader->event.type != YAML_ALIAS_EVENT || refuse(reader, "YAML aliases are not supported");
}

static bool is_null(const yaml_event_t *event) {
    if (event->type != YAML_SCALAR_EVENT || event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE)
        return false;
    const char *text = (const char *)event->data.scalar.value;
    return !text[0] || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0;
}

// Null is the empty string.
static bool read_scalar(Reader *reader, const char *expected, const char **value) {
    if (reader->event.type != YAML_SCALAR_EVENT)
        return refuse(reader, expected);
    const char *text = (const char *)reader->event.data.scalar.value;
    size_t length = reader->event.data.scalar.length;
    if (strlen(text) != length)
        return refuse(reader, "a name or value has a null character");
    if (strstr(text, REPLACEMENT_CHARACTER))
        return refuse(reader, "a name or value is not valid UTF-8; save the file as UTF-8");
    *value = is_null(&reader->event) ? "" : arena_string(reader->arena, text, length);
    return true;
}

static bool read_sequence(Reader *reader, const char **value) {
    VECTOR(char) joined = {0};
    while (advance(reader) && reader->event.type != YAML_SEQUENCE_END_EVENT) {
        const char *item = "";
        if (!read_scalar(reader, "nested too deeply; a list holds only plain values", &item))
            return false;
        if (joined.count)
            VECTOR_PUSH(reader->arena, joined, '+');
        for (; *item; item++)
            VECTOR_PUSH(reader->arena, joined, *item);
    }
    *value = arena_string(reader->arena, joined.items, joined.count);
    return !reader->result.problem;
}

static bool add_setting(Reader *reader, Setting setting) {
    Settings *settings = &reader->result.settings;
    if (strcmp(setting.name, "version") == 0)
        return strcmp(setting.value, "1") == 0 ||
               refuse_at(reader, setting.origin,
                         arena_format(reader->arena,
                                      "version '%s' is not supported; this ai-check reads version 1",
                                      setting.value));
    for (size_t i = 0; i < settings->count; i++)
        if (strcmp(settings->items[i].name, setting.name) == 0)
            return refuse_at(reader, setting.origin,
                             arena_format(reader->arena, "option '%s' is set twice", setting.name));
    if (settings->count == MAX_SETTINGS)
        return refuse_at(reader, setting.origin, "too many options");
    VECTOR_PUSH(reader->arena, *settings, setting);
    return true;
}

static bool read_setting(Reader *reader) {
    Setting setting = {.origin = origin(reader, reader->event.start_mark),
                       .directory = path_directory(reader->arena, reader->path)};
    if (!read_scalar(reader, "expected the name of an option", &setting.name) || !advance(reader))
        return false;
    setting.is_sequence = reader->event.type == YAML_SEQUENCE_START_EVENT;
    bool is_read = setting.is_sequence
                       ? read_sequence(reader, &setting.value)
                       : read_scalar(reader, "nested too deeply; expected a value or a list", &setting.value);
    return is_read && add_setting(reader, setting);
}

static bool read_mapping(Reader *reader) {
    if (reader->event.type != YAML_MAPPING_START_EVENT)
        return refuse(reader, "expected lines of the form 'option: value'");
    while (advance(reader) && reader->event.type != YAML_MAPPING_END_EVENT)
        if (!read_setting(reader))
            return false;
    return !reader->result.problem;
}

static void read_stream(Reader *reader) {
    bool has_mapping = false;
    while (advance(reader) && reader->event.type != YAML_STREAM_END_EVENT) {
        yaml_event_type_t type = reader->event.type;
        if (type == YAML_STREAM_START_EVENT || type == YAML_DOCUMENT_START_EVENT ||
            type == YAML_DOCUMENT_END_EVENT || is_null(&reader->event))
            continue;
        if (!(has_mapping ? refuse(reader, "expected only one YAML document") : read_mapping(reader)))
            return;
        has_mapping = true;
    }
}

// Frees libyaml's memory also when the arena runs out.
static void parse(Reader *reader) {
    jmp_buf *outer = reader->arena->out_of_memory;
    if (!yaml_parser_initialize(&reader->parser))
        longjmp(*outer, 1);
    yaml_parser_set_input_string(&reader->parser, (const unsigned char *)reader->content.bytes,
                                 reader->content.size);
    jmp_buf out_of_memory;
    volatile bool has_ended = false;
    reader->arena->out_of_memory = &out_of_memory;
    if (!setjmp(out_of_memory)) {
        read_stream(reader);
        has_ended = true;
    }
    reader->arena->out_of_memory = outer;
    yaml_event_delete(&reader->event);
    yaml_parser_delete(&reader->parser);
    if (!has_ended)
        longjmp(*outer, 1);
}

static bool is_utf16(Text text) {
    return text.size >= 2 &&
           (memcmp(text.bytes, "\xFF\xFE", 2) == 0 || memcmp(text.bytes, "\xFE\xFF", 2) == 0);
}

static bool mentions_fail_on(Text text) {
    static const char NARROW[] = "fail-on", WIDE[] = "f\0a\0i\0l\0-\0o\0n";
    return memmem(text.bytes, text.size, NARROW, sizeof NARROW - 1) ||
           memmem(text.bytes, text.size, WIDE, sizeof WIDE - 1);
}

ConfigFile read_config_file(Arena *arena, const char *path) {
    Reader reader = {.arena = arena, .path = path};
    int error = read_file(arena, path, (size_t)MAX_FILE_KIB * 1024, &reader.content);
    if (error) {
        refuse_at(&reader, path,
                  error == EFBIG ? arena_format(arena, "larger than the limit of %d KiB", MAX_FILE_KIB)
                                 : arena_format(arena, "cannot read it: %s", strerror(error)));
        return reader.result;
    }
    // libyaml would refuse Latin-1 even in a comment.
    if (!is_utf16(reader.content))
        reader.content = valid_utf8(arena, reader.content);
    reader.result.mentions_fail_on = mentions_fail_on(reader.content);
    parse(&reader);
    return reader.result;
}
