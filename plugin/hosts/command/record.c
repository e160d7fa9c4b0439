#include "plugin/hosts/command/record.h"

#include <string.h>

#define TRANSFER(record, value) transfer_bytes(record, &(value), sizeof(value))

static void write_bytes(CacheRecord *record, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        VECTOR_PUSH(record->arena, record->written, bytes[i]);
}

static const char *take(CacheRecord *record, size_t size) {
    Text rest = record->rest;
    record->is_damaged |= size > rest.size;
    if (record->is_damaged)
        return NULL;
    record->rest = (Text){rest.bytes + size, rest.size - size};
    return rest.bytes;
}

void transfer_bytes(CacheRecord *record, void *bytes, size_t size) {
    if (!record->is_reading) {
        write_bytes(record, bytes, size);
        return;
    }
    const char *source = take(record, size);
    if (source)
        memcpy(bytes, source, size);
}

// Each item takes a byte or more, which bounds what a wrong count can allocate.
static size_t transfer_count(CacheRecord *record, size_t count) {
    uint32_t narrow = (uint32_t)count;
    TRANSFER(record, narrow);
    record->is_damaged |= record->is_reading && narrow > record->rest.size;
    return record->is_damaged ? 0 : narrow;
}

// Returns the array to transfer: a new one when reading.
static void *transfer_array(CacheRecord *record, const void *items, size_t *count, size_t item_size) {
    *count = transfer_count(record, *count);
    return record->is_reading ? arena_zeroed(record->arena, *count, item_size) : (void *)items;
}

void transfer_binary(CacheRecord *record, Text *bytes) {
    size_t size = bytes->size;
    bytes->size = transfer_count(record, size);
    if (record->is_reading)
        bytes->bytes = bytes->size ? take(record, bytes->size) : NULL;
    else
        write_bytes(record, bytes->bytes, size);
}

// It is empty, or ends in a zero byte.
void transfer_text(CacheRecord *record, Text *text) {
    transfer_binary(record, text);
    record->is_damaged |= record->is_reading && text->bytes && text->bytes[text->size - 1];
}

static void transfer_string(CacheRecord *record, const char **string) {
    Text text = {*string, *string ? strlen(*string) + 1 : 0};
    transfer_text(record, &text);
    *string =
        text.bytes && !record->is_damaged ? move_paths(record->arena, record->move, text.bytes) : text.bytes;
}

void transfer_words(CacheRecord *record, Strings *words) {
    words->items = (const char **)transfer_array(record, words->items, &words->count, sizeof *words->items);
    words->capacity = record->is_reading ? words->count : words->capacity;
    for (size_t i = 0; i < words->count; i++)
        transfer_string(record, &words->items[i]);
}

// Returns false if the object comes for the first time: the caller then transfers it and adds it to `shared`.
static bool transfer_reference(CacheRecord *record, const void **object) {
    uint32_t number = (uint32_t)record->shared.count;
    while (!record->is_reading && number && record->shared.items[number - 1] != *object)
        number--;
    TRANSFER(record, number);
    record->is_damaged |= number > record->shared.count;
    if (!number || record->is_damaged)
        return false;
    *object = record->shared.items[number - 1];
    return true;
}

static void transfer_function(CacheRecord *record, const char **function) {
    const void *known = *function;
    if (transfer_reference(record, &known)) {
        *function = known;
        return;
    }
    transfer_string(record, function);
    VECTOR_PUSH(record->arena, record->shared, *function);
}

static void transfer_position(CacheRecord *record, Position *position) {
    TRANSFER(record, position->line);
    TRANSFER(record, position->column);
    bool has_file = position->file != NULL;
    TRANSFER(record, has_file);
    if (!has_file)
        return;
    const void *known = position->file;
    if (!transfer_reference(record, &known)) {
        SourceFile file = position->file ? *position->file : (SourceFile){0};
        transfer_string(record, &file.path);
        transfer_string(record, &file.directory);
        known = known ? known : arena_copy(record->arena, &file, sizeof file);
        VECTOR_PUSH(record->arena, record->shared, known);
    }
    position->file = known;
}

static const Note *transfer_notes(CacheRecord *record, const Note *given, size_t *count) {
    Note *notes = transfer_array(record, given, count, sizeof(Note));
    for (size_t i = 0; i < *count; i++) {
        TRANSFER(record, notes[i].kind);
        transfer_position(record, &notes[i].position);
        transfer_string(record, &notes[i].message);
    }
    return notes;
}

static void transfer_finding(CacheRecord *record, Finding *finding) {
    TRANSFER(record, finding->rule);
    TRANSFER(record, finding->verdict);
    TRANSFER(record, finding->rung);
    transfer_position(record, &finding->position);
    transfer_function(record, &finding->function);
    transfer_string(record, &finding->message);
    transfer_string(record, &finding->values);
    transfer_string(record, &finding->remedy);
    transfer_string(record, &finding->witness);
    transfer_string(record, &finding->harness);
    transfer_string(record, &finding->proved_if);
    transfer_string(record, &finding->draft_message);
    TRANSFER(record, finding->rank);
    TRANSFER(record, finding->draft.cause);
    TRANSFER(record, finding->draft.site);
    TRANSFER(record, finding->draft.role);
    TRANSFER(record, finding->draft.urgency);
    TRANSFER(record, finding->draft.is_from_root);
    TRANSFER(record, finding->draft.has_breaker);
    finding->notes = transfer_notes(record, finding->notes, &finding->note_count);
}

void transfer_results(CacheRecord *record, Results *results) {
    Finding *findings = transfer_array(record, results->findings, &results->finding_count, sizeof(Finding));
    for (size_t i = 0; i < results->finding_count; i++)
        transfer_finding(record, &findings[i]);
    results->findings = findings;
    results->limits = transfer_notes(record, results->limits, &results->limit_count);
    results->unreached = transfer_notes(record, results->unreached, &results->unreached_count);
    for (Premises *each = results->premises; each < results->premises + PREMISE_KIND_COUNT; each++)
        each->items = transfer_notes(record, each->items, &each->count);
    transfer_string(record, &results->target);
    transfer_string(record, &results->ties);
    TRANSFER(record, results->counts);
    TRANSFER(record, results->conditional_count);
    TRANSFER(record, results->operation_count);
}
