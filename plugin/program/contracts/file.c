#include "plugin/program/contracts/file.h"

#include "plugin/support/yaml_reader.h"

#include <string.h>

enum { MOST_OUTCOMES = 16, MOST_STEPS = 64 };

typedef enum { KEY_VERSION, KEY_FUNCTIONS, KEY_NONNULL_VARIABLES, KEY_INTERFACES } FileKey;
typedef enum { KEY_PARAMETERS, KEY_STEPS, KEY_OUTCOMES, KEY_ALIASES, KEY_LIKE, KEY_BINDS_STREAM } EntryKey;

static const char *const FILE_KEYS[] = {"version", "functions", "nonnull_variables", "interfaces", NULL};
static const char *const ENTRY_KEYS[] = {"parameters", "steps",        "outcomes", "aliases",
                                         "like",       "binds_stream", NULL};

const char *problem_at(Arena *arena, const char *path, Phrase phrase, const char *cause) {
    return arena_format(arena, "%s:%u:%u: %s", path, phrase.line, phrase.column, cause);
}

const char *problem_in(Arena *arena, const char *path, Phrase phrase, const char *cause) {
    return problem_at(arena, path, phrase, arena_format(arena, "in '%.80s': %s", phrase.text, cause));
}

static bool expect(YamlReader *reader, yaml_event_type_t type, const char *complaint) {
    return reader->event.type == type || reader_refuse(reader, complaint);
}

static bool refuse_key(YamlReader *reader, const char *key, const char *const *keys) {
    const char *cause = arena_format(reader->arena, "unknown key '%s'; expected one of %s", key, *keys);
    while (*++keys)
        cause = arena_format(reader->arena, "%s, %s", cause, *keys);
    return reader_refuse(reader, cause);
}

// Adds the key to the set `seen`, and moves on to its value.
static bool read_key(YamlReader *reader, const char *const *keys, unsigned *seen, unsigned *index) {
    const char *key = "";
    if (!reader_scalar(reader, "expected a key", &key))
        return false;
    for (*index = 0; keys[*index] && strcmp(keys[*index], key) != 0;)
        ++*index;
    if (!keys[*index])
        return refuse_key(reader, key, keys);
    if (*seen & 1U << *index)
        return reader_refuse(reader, arena_format(reader->arena, "'%s' is given twice", key));
    *seen |= 1U << *index;
    return reader_advance(reader);
}

static bool read_phrase(YamlReader *reader, const char *complaint, Phrase *phrase) {
    yaml_mark_t mark = reader->event.start_mark;
    *phrase = (Phrase){"", mark.line + 1, mark.column + 1};
    return reader_scalar(reader, complaint, &phrase->text);
}

static bool read_name(YamlReader *reader, Phrase *name) {
    if (!read_phrase(reader, "expected a name", name))
        return false;
    return (name->text[0] && !strpbrk(name->text, " ,()")) ||
           reader_refuse(reader, arena_format(reader->arena, "'%s' is not a name", name->text));
}

static bool add_name(YamlReader *reader, Phrases *names) {
    Phrase name;
    if (!read_name(reader, &name))
        return false;
    VECTOR_PUSH(reader->arena, *names, name);
    return true;
}

static bool read_names(YamlReader *reader, Phrases *names) {
    if (!expect(reader, YAML_SEQUENCE_START_EVENT, "expected a list of names"))
        return false;
    while (reader_next_item(reader) && add_name(reader, names))
        continue;
    return !reader->problem;
}

static bool has_open_parenthesis(const char *text) {
    int depth = 0;
    for (; *text; text++)
        depth += (*text == '(') - (*text == ')');
    return depth > 0;
}

static bool read_steps(YamlReader *reader, Phrases *steps) {
    if (!expect(reader, YAML_SEQUENCE_START_EVENT, "expected a list of steps"))
        return false;
    bool is_in_brackets = reader->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    for (Phrase step; reader_next_item(reader) && read_phrase(reader, "expected a step", &step);) {
        if (is_in_brackets && has_open_parenthesis(step.text))
            return reader_refuse(reader,
                                 "')' is missing; between '[' and ']', quote a step that has a comma");
        if (steps->count == MOST_STEPS)
            return reader_refuse(reader, arena_format(reader->arena, "more than %d steps", MOST_STEPS));
        VECTOR_PUSH(reader->arena, *steps, step);
    }
    return !reader->problem;
}

static bool read_outcomes(YamlReader *reader, ContractEntry *entry) {
    if (!expect(reader, YAML_SEQUENCE_START_EVENT, "expected a list of outcomes, each a list of steps"))
        return false;
    while (reader_next_item(reader)) {
        if (entry->outcomes.count == MOST_OUTCOMES)
            return reader_refuse(reader, arena_format(reader->arena, "more than %d outcomes", MOST_OUTCOMES));
        Phrases steps = {0};
        if (!read_steps(reader, &steps))
            return false;
        VECTOR_PUSH(reader->arena, entry->outcomes, steps);
    }
    return !reader->problem;
}

// YAML 1.1 has all these spellings.
static bool read_truth(YamlReader *reader, bool *truth) {
    static const char COMPLAINT[] = "expected true or false";
    static const char *const WORDS[] = {"false", "true", "no", "yes", "off", "on"};
    const char *text = "";
    if (!reader_scalar(reader, COMPLAINT, &text))
        return false;
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        if (strcasecmp(text, WORDS[i]) == 0) {
            *truth = i % 2;
            return true;
        }
    }
    return reader_refuse(reader, COMPLAINT);
}

static bool read_entry_value(YamlReader *reader, EntryKey key, ContractEntry *entry) {
    switch (key) {
    case KEY_PARAMETERS:
        return read_phrase(reader, "expected parameters such as 'pointer p, unsigned n'", &entry->parameters);
    case KEY_STEPS:
        return read_steps(reader, &entry->steps);
    case KEY_OUTCOMES:
        return read_outcomes(reader, entry);
    case KEY_ALIASES:
        return read_names(reader, &entry->names);
    case KEY_LIKE:
        return read_name(reader, &entry->like);
    case KEY_BINDS_STREAM:
        return read_truth(reader, &entry->binds_stream);
    }
    return false;
}

static bool read_entry(YamlReader *reader, ContractEntry *entry) {
    if (!add_name(reader, &entry->names) || !reader_advance(reader) ||
        !expect(reader, YAML_MAPPING_START_EVENT,
                "expected a contract, or {} for a function without effects"))
        return false;
    unsigned seen = 0, key = 0;
    while (reader_next_item(reader) && read_key(reader, ENTRY_KEYS, &seen, &key) &&
           read_entry_value(reader, key, entry))
        continue;
    if (!reader->problem && entry->like.text && seen & (1U << KEY_STEPS | 1U << KEY_OUTCOMES))
        reader->problem = problem_at(reader->arena, reader->path, entry->like,
                                     "'like' cannot be combined with 'steps' or 'outcomes'");
    return !reader->problem;
}

static bool read_functions(YamlReader *reader, ContractFile *file) {
    if (!expect(reader, YAML_MAPPING_START_EVENT, "expected a mapping from names to contracts"))
        return false;
    while (reader_next_item(reader)) {
        ContractEntry entry = {.path = reader->path};
        if (!read_entry(reader, &entry))
            return false;
        VECTOR_PUSH(reader->arena, file->entries, entry);
    }
    return !reader->problem;
}

static void move_end(CollectionEnd *end, yaml_mark_t mark) {
    end->line = mark.line + 1;
    end->column = mark.column + 1;
}

// The current event starts the collection. `outer_indent` is that of its key.
static CollectionEnd open_collection(const YamlReader *reader, unsigned outer_indent) {
    const yaml_event_t *event = &reader->event;
    CollectionEnd end = {.indent = outer_indent + 2};
    if (event->type == YAML_MAPPING_START_EVENT)
        end.is_in_brackets = event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
    else if (event->type == YAML_SEQUENCE_START_EVENT)
        end.is_in_brackets = event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    if (event->type != YAML_SCALAR_EVENT && !end.is_in_brackets)
        end.indent = event->start_mark.column;
    move_end(&end, event->end_mark);
    return end;
}

// The current event is the last of an item.
static void close_item(const YamlReader *reader, CollectionEnd *end) {
    end->has_items = true;
    move_end(end, reader->event.end_mark);
}

static bool read_clause(YamlReader *reader, InterfaceEntry *entry) {
    ClauseEntry clause;
    if (!read_phrase(reader, "expected a clause", &clause.phrase))
        return false;
    const char *cause = parse_clause(reader->arena, clause.phrase.text, &clause.written);
    if (cause) {
        if (entry->end.is_in_brackets)
            cause = arena_format(reader->arena, "%s; between '[' and ']', quote a clause that has a comma",
                                 cause);
        reader->problem = problem_in(reader->arena, reader->path, clause.phrase, cause);
        return false;
    }
    VECTOR_PUSH(reader->arena, entry->clauses, clause);
    close_item(reader, &entry->end);
    return true;
}

static bool is_same_owner(const WrittenOwner *a, const WrittenOwner *b) {
    return strcmp(a->name, b->name) == 0 &&
           (a->file && b->file ? strcmp(a->file, b->file) == 0 : a->file == b->file);
}

static bool read_owner(YamlReader *reader, const ContractFile *file, WrittenOwner *owner) {
    Phrase heading;
    if (!read_phrase(reader, "expected a function or a struct", &heading))
        return false;
    const char *cause = parse_owner(reader->arena, heading.text, owner);
    for (size_t i = 0; i < file->interfaces.count && !cause; i++)
        if (is_same_owner(&file->interfaces.items[i].owner, owner))
            cause = "it is described twice";
    reader->problem = cause ? problem_in(reader->arena, reader->path, heading, cause) : NULL;
    return !cause;
}

static bool read_interface(YamlReader *reader, ContractFile *file) {
    InterfaceEntry entry = {.path = reader->path};
    CollectionEnd *section = &file->interfaces_end;
    if (!read_owner(reader, file, &entry.owner) || !reader_advance(reader) ||
        !expect(reader, YAML_SEQUENCE_START_EVENT, "expected a list of clauses"))
        return false;
    entry.end = open_collection(reader, section->indent);
    while (reader_next_item(reader) && read_clause(reader, &entry))
        continue;
    close_item(reader, section);
    // A block ends only at the next token, after the comments that belong to that.
    if (!entry.end.is_in_brackets) {
        section->line = entry.end.line;
        section->column = entry.end.column;
    }
    VECTOR_PUSH(reader->arena, file->interfaces, entry);
    return !reader->problem;
}

static bool read_interfaces(YamlReader *reader, ContractFile *file) {
    if (strcmp(file->version.text, "1") == 0)
        return reader_refuse(reader, "'interfaces' needs 'version: 2'");
    file->interfaces_end = open_collection(reader, file->root_end.indent);
    if (reader->event.type == YAML_SCALAR_EVENT && !reader->event.data.scalar.length)
        return true;
    if (!expect(reader, YAML_MAPPING_START_EVENT, "expected a mapping from functions and structs to clauses"))
        return false;
    while (reader_next_item(reader) && read_interface(reader, file))
        continue;
    return !reader->problem;
}

static bool read_version(YamlReader *reader, Phrase *version) {
    if (!read_phrase(reader, "expected a version number", version))
        return false;
    return strcmp(version->text, "1") == 0 || strcmp(version->text, "2") == 0 ||
           reader_refuse(reader,
                         arena_format(reader->arena,
                                      "version '%s' is not supported; this ai-check reads versions 1 and 2",
                                      version->text));
}

static bool read_file_value(YamlReader *reader, FileKey key, ContractFile *file) {
    switch (key) {
    case KEY_VERSION:
        return read_version(reader, &file->version);
    case KEY_INTERFACES:
        return read_interfaces(reader, file);
    case KEY_FUNCTIONS:
        return read_functions(reader, file);
    case KEY_NONNULL_VARIABLES:
        return read_names(reader, &file->nonnull_variables);
    }
    return false;
}

static const char NO_VERSION[] = "a contract file must start with 'version: 1' or 'version: 2'";

typedef struct {
    ContractFile file;
    unsigned seen_keys;
} Root;

// The version comes first, so that a file in a later format is refused for that reason and no other.
static bool read_root(YamlReader *reader, void *context) {
    Root *root = context;
    if (!expect(reader, YAML_MAPPING_START_EVENT, NO_VERSION))
        return false;
    unsigned key = 0;
    CollectionEnd *end = &root->file.root_end;
    *end = open_collection(reader, 0);
    while (reader_next_item(reader) && read_key(reader, FILE_KEYS, &root->seen_keys, &key) &&
           root->seen_keys & 1U << KEY_VERSION && read_file_value(reader, key, &root->file))
        close_item(reader, end);
    if (!end->is_in_brackets)
        move_end(end, reader->event.start_mark);
    return !reader->problem && root->seen_keys & 1U << KEY_VERSION;
}

static ContractFile read_content(YamlReader *reader) {
    Root root = {0};
    if (reader_run(reader, read_root, &root) && !(root.seen_keys & 1U << KEY_VERSION))
        reader_refuse_at(reader, arena_format(reader->arena, "%s:1", reader->path), NO_VERSION);
    root.file.problem = reader->problem;
    return root.file;
}

ContractFile read_contract_file(Arena *arena, const char *path) {
    YamlReader reader = {.arena = arena, .path = path};
    return reader_load(&reader) ? read_content(&reader) : (ContractFile){.problem = reader.problem};
}

ContractFile read_contract_text(Arena *arena, const char *path, Text content) {
    YamlReader reader = {.arena = arena, .path = path, .content = content};
    return read_content(&reader);
}
