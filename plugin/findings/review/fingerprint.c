// A statement here is the text up to a semicolon or a brace, without white space, comments and directives.
#include "plugin/findings/review/fingerprint.h"

#include "plugin/findings/review/scan.h"
#include "plugin/program/rules.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t start;
    uint64_t hash;
} Statement;

typedef struct ScannedFile {
    Text text;
    VECTOR(Statement) statements; // ascending, and the first starts with the file
} ScannedFile;

static size_t skip_layout(Text text, size_t offset) {
    while (offset < text.size) {
        char byte = text.bytes[offset];
        if ((unsigned char)byte <= ' ' || byte == '\\')
            offset++;
        else if (byte == '#' || has_prefix_at(text, offset, "//"))
            offset = end_of_line(text, offset);
        else if (has_prefix_at(text, offset, "/*"))
            offset = end_of_comment(text, offset);
        else
            break;
    }
    return offset;
}

// A literal may go on over several lines, whose breaks differ between systems.
static uint64_t hash_piece(uint64_t hash, Text text, size_t start, size_t end) {
    for (size_t i = start; i < end; i++)
        if (!is_line_break(text.bytes[i]))
            hash = hash_text(hash, (Text){text.bytes + i, 1});
    return hash;
}

static ScannedFile *scan(Arena *arena, Text text) {
    ScannedFile *file = ARENA_NEW(arena, ScannedFile, 1);
    file->text = text;
    Statement statement = {text.size - without_byte_order_mark(text).size, HASH_START};
    for (size_t offset = skip_layout(text, statement.start); offset < text.size;) {
        size_t end = end_of_piece(text, offset);
        statement.hash = hash_piece(statement.hash, text, offset, end);
        if (strchr(";{}", text.bytes[offset])) {
            VECTOR_PUSH(arena, file->statements, statement);
            statement = (Statement){end, HASH_START};
        }
        offset = skip_layout(text, end);
    }
    VECTOR_PUSH(arena, file->statements, statement);
    return file;
}

static const ScannedFile *scanned_file(Fingerprinter *fingerprinter, Text text) {
    for (size_t i = fingerprinter->files.count; i-- > 0;)
        if (fingerprinter->files.items[i]->text.bytes == text.bytes)
            return fingerprinter->files.items[i];
    ScannedFile *file = scan(fingerprinter->arena, text);
    VECTOR_PUSH(fingerprinter->arena, fingerprinter->files, file);
    return file;
}

static const Statement *statement_at(const ScannedFile *file, size_t offset) {
    size_t low = 0, high = file->statements.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (file->statements.items[middle].start <= offset)
            low = middle;
        else
            high = middle;
    }
    return &file->statements.items[low];
}

// Places further into a statement are told apart by their number alone, which keeps the cost linear.
enum { MAX_PIECES = 256 };

static const char *describe_spot(Fingerprinter *fingerprinter, Spot spot) {
    Statement statement = *statement_at(scanned_file(fingerprinter, spot.file), spot.offset);
    unsigned pieces = 0;
    for (size_t offset = skip_layout(spot.file, statement.start); offset < spot.offset && pieces < MAX_PIECES;
         pieces++)
        offset = skip_layout(spot.file, end_of_piece(spot.file, offset));
    return arena_format(fingerprinter->arena, "%" PRIx64 "+%u", statement.hash, pieces);
}

Neighbours neighbours_of(Fingerprinter *fingerprinter, Spot spot) {
    if (!spot.file.bytes)
        return (Neighbours){0};
    const ScannedFile *file = scanned_file(fingerprinter, spot.file);
    const Statement *first = file->statements.items, *own = statement_at(file, spot.offset);
    return (Neighbours){own > first ? (uint32_t)own[-1].hash : 0,
                        own + 1 < first + file->statements.count ? (uint32_t)own[1].hash : 0};
}

Neighbours parse_neighbours(const char *text) {
    char *end;
    uint32_t before = (uint32_t)strtoul(text, &end, 16);
    return *end == ':' ? (Neighbours){before, (uint32_t)strtoul(end + 1, NULL, 16)} : (Neighbours){0};
}

typedef struct Occurrences {
    uint64_t hash;
    unsigned count;
    struct Occurrences *next; // with the same key in the map
} Occurrences;

static unsigned count_occurrence(Fingerprinter *fingerprinter, uint64_t hash) {
    Occurrences *first = (Occurrences *)map_get(fingerprinter->occurrences, (uint32_t)hash);
    for (Occurrences *known = first; known; known = known->next)
        if (known->hash == hash)
            return ++known->count;
    Occurrences added = {hash, 1, first};
    fingerprinter->occurrences = map_set(fingerprinter->arena, fingerprinter->occurrences, (uint32_t)hash,
                                         arena_copy(fingerprinter->arena, &added, sizeof added));
    return 1;
}

const char *fingerprint(Fingerprinter *fingerprinter, const Finding *finding, const char *uri, Spot spot) {
    uint64_t hash = hash_string(HASH_START, rule_info(finding->rule)->name);
    hash = hash_string(hash, uri);
    hash = hash_string(hash, finding->function ? finding->function : "");
    const char *message = finding->draft_message ? finding->draft_message : finding->message;
    hash = hash_string(hash, spot.file.bytes ? describe_spot(fingerprinter, spot) : message);
    return arena_format(fingerprinter->arena, "%016" PRIx64 ":%u", hash,
                        count_occurrence(fingerprinter, hash));
}
