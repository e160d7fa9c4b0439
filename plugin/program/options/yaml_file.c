// A file is one mapping from names to scalars or to sequences of scalars.
#include "plugin/program/options/yaml_file.h"

#include "plugin/support/path.h"
#include "plugin/support/yaml_reader.h"

#include <string.h>

enum { MAX_SETTINGS = 100 };

static bool read_sequence(YamlReader *reader, const char **value) {
    VECTOR(char) joined = {0};
    while (reader_next_item(reader)) {
        const char *item = "";
        if (!reader_scalar(reader, "nested too deeply; a list holds only plain values", &item))
            return false;
        if (joined.count)
            VECTOR_PUSH(reader->arena, joined, '+');
        for (; *item; item++)
            VECTOR_PUSH(reader->arena, joined, *item);
    }
    *value = arena_string(reader->arena, joined.items, joined.count);
    return !reader->problem;
}

static bool add_setting(YamlReader *reader, Settings *settings, Setting setting) {
    if (strcmp(setting.name, "version") == 0)
        return reader_check_version(reader, setting.origin, setting.value);
    for (size_t i = 0; i < settings->count; i++)
        if (strcmp(settings->items[i].name, setting.name) == 0)
            return reader_refuse_at(reader, setting.origin,
                                    arena_format(reader->arena, "option '%s' is set twice", setting.name));
    if (settings->count == MAX_SETTINGS)
        return reader_refuse_at(reader, setting.origin, "too many options");
    VECTOR_PUSH(reader->arena, *settings, setting);
    return true;
}

static bool read_setting(YamlReader *reader, Settings *settings) {
    Setting setting = {.origin = reader_place(reader),
                       .directory = path_directory(reader->arena, reader->path)};
    if (!reader_scalar(reader, "expected the name of an option", &setting.name) || !reader_advance(reader))
        return false;
    setting.is_sequence = reader->event.type == YAML_SEQUENCE_START_EVENT;
    bool is_read =
        setting.is_sequence
            ? read_sequence(reader, &setting.value)
            : reader_scalar(reader, "nested too deeply; expected a value or a list", &setting.value);
    return is_read && add_setting(reader, settings, setting);
}

static bool read_mapping(YamlReader *reader, void *settings) {
    if (reader->event.type != YAML_MAPPING_START_EVENT)
        return reader_refuse(reader, "expected lines of the form 'option: value'");
    while (reader_next_item(reader))
        if (!read_setting(reader, settings))
            return false;
    return !reader->problem;
}

static bool mentions_fail_on(Text text) {
    static const char NARROW[] = "fail-on", WIDE[] = "f\0a\0i\0l\0-\0o\0n";
    return memmem(text.bytes, text.size, NARROW, sizeof NARROW - 1) ||
           memmem(text.bytes, text.size, WIDE, sizeof WIDE - 1);
}

ConfigFile read_config_file(Arena *arena, const char *path) {
    YamlReader reader = {.arena = arena, .path = path};
    ConfigFile file = {0};
    if (reader_load(&reader)) {
        file.mentions_fail_on = mentions_fail_on(reader.content);
        reader_run(&reader, read_mapping, &file.settings);
    }
    file.problem = reader.problem;
    return file;
}
