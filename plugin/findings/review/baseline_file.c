#include "plugin/findings/review/baseline_file.h"

#include "domains/support/table.h"
#include "plugin/findings/review/stored_result.h"
#include "plugin/program/rules.h"
#include "plugin/support/file.h"
#include "plugin/support/json.h"
#include "plugin/support/path.h"

#include <glob.h>
#include <jansson.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Baseline *baseline;
    Table fingerprints;
    // What is not in the arena, and so must be freed when that runs out.
    json_t *document;
    glob_t files;
} BaselineReader;

static const char *copy_at(Arena *arena, const json_t *object, const char *key) {
    return arena_format(arena, "%s", string_member(object, key));
}

static uint32_t number_at(const json_t *object, const char *key) {
    json_int_t number = json_integer_value(json_object_get(object, key));
    return number > 0 && number <= UINT32_MAX ? (uint32_t)number : 0;
}

static Remark read_remark(Arena *arena, const json_t *result) {
    const json_t *place = json_object_get(first_of_member(result, "locations"), "physicalLocation");
    const json_t *artifact = json_object_get(place, "artifactLocation");
    const json_t *region = json_object_get(place, "region");
    return (Remark){.uri = copy_at(arena, artifact, "uri"),
                    .is_relative = json_object_get(artifact, "uriBaseId") != NULL,
                    .line = number_at(region, "startLine"),
                    .column = number_at(region, "startColumn"),
                    .message = plain_message(arena, result)};
}

static bool is_fingerprint(const char *text) {
    return strspn(text, "0123456789abcdef") == FINGERPRINT_HASH_DIGITS &&
           text[FINGERPRINT_HASH_DIGITS] == ':';
}

static bool has_fingerprint(const void *item, const void *fingerprint) {
    return strcmp(((const LogEntry *)item)->fingerprint, fingerprint) == 0;
}

// Each unit that includes a header repeats its findings. The worst copy stands for all.
static void add_entry(BaselineReader *reader, const LogEntry *entry) {
    uint64_t hash = hash_string(HASH_START, entry->fingerprint);
    LogEntry *known = table_find(&reader->fingerprints, hash, has_fingerprint, entry->fingerprint);
    if (!known) {
        known = arena_copy(reader->arena, entry, sizeof *entry);
        table_insert(reader->arena, &reader->fingerprints, hash, known);
        VECTOR_PUSH(reader->arena, *reader->baseline, known);
    } else if (entry->verdict > known->verdict) {
        *known = *entry;
    }
}

// Returns false if it is not a result of ours. A later version's rules are passed over.
static bool read_result(BaselineReader *reader, const json_t *result) {
    Arena *arena = reader->arena;
    const json_t *fingerprints = json_object_get(result, "partialFingerprints");
    const json_t *suppression = first_of_member(result, "suppressions");
    LogEntry entry = {
        .rule = rule_named(string_member(result, "ruleId")),
        .verdict = verdict_named(string_member(json_object_get(result, "properties"), "verdict")),
        .remark = read_remark(arena, result),
        .fingerprint = copy_at(arena, fingerprints, FINGERPRINT_KEY),
        .neighbours = parse_neighbours(string_member(fingerprints, NEIGHBOURS_KEY)),
        .justification = suppression ? copy_at(arena, suppression, "justification") : NULL,
    };
    if (entry.verdict == VERDICT_COUNT || !is_fingerprint(entry.fingerprint))
        return false;
    if (entry.rule == RULE_COUNT || strcmp(string_member(result, "baselineState"), "absent") == 0)
        return true;
    const char *first = entry.fingerprint;
    for (size_t i = 1; i <= count_occurrences(result); i++) {
        add_entry(reader, &entry);
        entry.fingerprint = arena_format(arena, "%s+%zu", first, i);
    }
    return true;
}

static const char *read_run(BaselineReader *reader, const json_t *run) {
    const char *tool = string_member(json_object_get(json_object_get(run, "tool"), "driver"), "name");
    if (strcmp(tool, "ai-check") != 0)
        return arena_format(reader->arena, "it was written by '%s', not by ai-check", tool);
    const json_t *results = json_object_get(run, "results");
    if (!json_is_array(results))
        return "it has no list of results";
    for (size_t i = 0; i < json_array_size(results); i++)
        if (!read_result(reader, json_array_get(results, i)))
            return arena_format(reader->arena, "result %zu lacks a verdict or an '%s' fingerprint", i + 1,
                                FINGERPRINT_KEY);
    return NULL;
}

static const char *read_document(BaselineReader *reader, Text text) {
    json_error_t error;
    json_decref(reader->document);
    reader->document = json_loadb(text.bytes, text.size, 0, &error);
    if (!reader->document)
        return arena_format(reader->arena, "it is not JSON: line %d: %s", error.line, error.text);
    const json_t *runs = json_object_get(reader->document, "runs");
    if (strcmp(string_member(reader->document, "version"), "2.1.0") != 0 || !json_array_size(runs))
        return "it is not SARIF 2.1.0 with a run";
    const char *cause = NULL;
    for (size_t i = 0; !cause && i < json_array_size(runs); i++)
        cause = read_run(reader, json_array_get(runs, i));
    return cause;
}

static const char *blame(Arena *arena, const char *path, const char *cause) {
    return cause ? arena_format(arena, "cannot use the baseline '%s': %s", path, cause) : NULL;
}

static const char *read_one(BaselineReader *reader, const char *path) {
    enum { MOST_BYTES = 1 << 30 };
    Text text = {0};
    int error = read_file(reader->arena, path, MOST_BYTES, &text);
    return blame(reader->arena, path,
                 error ? strerror(error) : read_document(reader, without_byte_order_mark(text)));
}

static const char *escape_pattern(Arena *arena, const char *text) {
    char *escaped = arena_zeroed(arena, strlen(text) + 1, 2);
    for (char *end = escaped; *text; *end++ = *text++)
        if (strchr("\\*?[", *text))
            *end++ = '\\';
    return escaped;
}

// A unit's file is sought by its source's name alone, since the hash after that differs between checkouts.
static const char *read_directory(BaselineReader *reader, const char *path, const char *unit) {
    Arena *arena = reader->arena;
    const char *start = unit ? arena_format(arena, "%.200s-", path_base_name(unit)) : "";
    const char *pattern = escape_pattern(arena, arena_format(arena, "%s/%s", path, start));
    int status = glob(arena_format(arena, "%s*.sarif", pattern), GLOB_ERR, NULL, &reader->files);
    if (status == GLOB_NOMATCH)
        return unit ? NULL : blame(arena, path, "the directory has no .sarif file");
    const char *problem = status ? blame(arena, path, "the directory cannot be read") : NULL;
    for (size_t i = 0; !problem && i < reader->files.gl_pathc; i++)
        problem = read_one(reader, reader->files.gl_pathv[i]);
    return problem;
}

static const char *read_within_memory(BaselineReader *reader, const char *path, const char *unit,
                                      jmp_buf *jump) {
    if (setjmp(*jump))
        return "out of memory while reading the baseline";
    return is_directory(path) ? read_directory(reader, path, unit) : read_one(reader, path);
}

const char *read_baseline(Arena *arena, const char *path, const char *unit, Baseline *baseline) {
    BaselineReader reader = {.arena = arena, .baseline = baseline};
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    arena->out_of_memory = &out_of_memory;
    const char *problem = read_within_memory(&reader, path, unit, &out_of_memory);
    arena->out_of_memory = outer;
    json_decref(reader.document);
    globfree(&reader.files);
    return problem;
}
