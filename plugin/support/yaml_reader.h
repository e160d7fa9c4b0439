// Walks the events of a YAML file that holds one document. Its user stops at the first event outside the
// shape that it expects, so neither deep nesting nor aliases cost anything.
#ifndef AI_PLUGIN_SUPPORT_YAML_READER_H
#define AI_PLUGIN_SUPPORT_YAML_READER_H

#include "plugin/support/text.h"

#include <stdbool.h>
#include <yaml.h>

enum { MOST_YAML_KIB = 256 };

// Set `arena` and `path`. Each function that returns false has set `problem`.
typedef struct {
    Arena *arena;
    const char *path;
    Text content;
    yaml_parser_t parser;
    yaml_event_t event;
    const char *problem; // the file, the line and the cause
} YamlReader;

// Starts at the first event of the document's value, and ends at its last.
typedef bool RootReader(YamlReader *reader, void *context);

// Sets `content` from the file.
bool reader_load(YamlReader *reader);
// Calls `read_root`, unless the content is empty.
bool reader_run(YamlReader *reader, RootReader *read_root, void *context);

bool reader_advance(YamlReader *reader);
// Also false, without a problem, at the end of a mapping or sequence.
bool reader_next_item(YamlReader *reader);
// Null is the empty string. `expected` is the complaint about anything but a scalar.
bool reader_scalar(YamlReader *reader, const char *expected, const char **value);
bool reader_check_version(YamlReader *reader, const char *place, const char *version);

// "file:line:column" of the current event.
const char *reader_place(const YamlReader *reader);
bool reader_refuse(YamlReader *reader, const char *cause);
bool reader_refuse_at(YamlReader *reader, const char *place, const char *cause);

#endif
