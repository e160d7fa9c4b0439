#include "plugin/findings/review/suppression.h"

#include "domains/support/hash.h"
#include "domains/support/table.h"
#include "plugin/findings/review/comments.h"
#include "plugin/program/rules.h"
#include "plugin/support/path.h"

#include <string.h>

typedef struct {
    RuleSet used;
    bool has_checks; // so its line was compiled
} Use;

typedef struct {
    const SourceFile *name;
    const char *path; // resolved
    size_t size;
    bool is_unit;
    IgnoreComments comments;
    Use *uses; // by comment
} CommentedFile;

// A file may be loaded under several names, and after #line one text has several names.
typedef struct {
    const char *bytes;
    CommentedFile *file;
} LoadedText;

struct Suppressions {
    Arena *arena;
    Sources sources;
    Table by_text, by_path;
    VECTOR(CommentedFile *) files; // those that have comments for us
};

static bool has_bytes(const void *item, const void *bytes) {
    return ((const LoadedText *)item)->bytes == bytes;
}

static bool is_same_file(const void *item, const void *key) {
    const CommentedFile *a = item, *b = key;
    return a->size == b->size && strcmp(a->path, b->path) == 0;
}

static CommentedFile *file_by_path(Suppressions *suppressions, const SourceFile *name, Text text) {
    Arena *arena = suppressions->arena;
    CommentedFile key = {.name = name,
                         .path = path_resolved(arena, path_join(arena, name->directory, name->path)),
                         .size = text.size};
    uint64_t hash = hash_string(HASH_START, key.path);
    CommentedFile *file = table_find(&suppressions->by_path, hash, is_same_file, &key);
    if (file)
        return file;
    key.comments = find_ignore_comments(arena, text);
    key.uses = ARENA_NEW(arena, Use, key.comments.count);
    file = arena_copy(arena, &key, sizeof key);
    table_insert(arena, &suppressions->by_path, hash, file);
    if (file->comments.count)
        VECTOR_PUSH(arena, suppressions->files, file);
    return file;
}

// NULL if the source cannot be read.
static CommentedFile *file_at(Suppressions *suppressions, Position position, size_t *offset) {
    Spot spot = suppressions->sources.find(suppressions->sources.context, position);
    if (!spot.file.bytes)
        return NULL;
    *offset = spot.offset;
    uint64_t hash = hash_mix(0, (uintptr_t)spot.file.bytes);
    const LoadedText *known = table_find(&suppressions->by_text, hash, has_bytes, spot.file.bytes);
    if (known)
        return known->file;
    LoadedText text = {spot.file.bytes, file_by_path(suppressions, position.file, spot.file)};
    table_insert(suppressions->arena, &suppressions->by_text, hash,
                 arena_copy(suppressions->arena, &text, sizeof text));
    return text.file;
}

Suppressions *suppressions_new(Arena *arena, Sources sources) {
    return arena_copy(arena, &(Suppressions){.arena = arena, .sources = sources}, sizeof(Suppressions));
}

void suppressions_add_unit(Suppressions *suppressions, const SourceFile *file) {
    size_t offset;
    CommentedFile *unit = file_at(suppressions, (Position){file, 1, 0}, &offset);
    if (unit)
        unit->is_unit = true;
}

void suppressions_add_place(Suppressions *suppressions, Position position) {
    size_t offset;
    (void)file_at(suppressions, position, &offset);
}

bool has_suppressions(const Suppressions *suppressions) {
    return suppressions->files.count > 0;
}

static size_t first_ending_after(const IgnoreComments *comments, size_t offset) {
    size_t low = 0, high = comments->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (comments->items[middle].covered_end <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const char *suppress(Suppressions *suppressions, const Finding *finding) {
    size_t offset = 0;
    CommentedFile *file = file_at(suppressions, finding->position, &offset);
    if (!file)
        return NULL;
    const char *reason = NULL;
    for (size_t i = first_ending_after(&file->comments, offset);
         i < file->comments.count && file->comments.items[i].covered_start <= offset; i++) {
        const IgnoreComment *comment = &file->comments.items[i];
        file->uses[i].has_checks = true;
        if (!reason && finding->verdict >= VERDICT_UNPROVED && comment->rules >> finding->rule & 1) {
            file->uses[i].used |= 1U << finding->rule;
            reason = comment->reason;
        }
    }
    return reason;
}

// A line without checks in a header or within an #if may not have been compiled at all.
static RuleSet unused_rules(const CommentedFile *file, size_t index, bool has_all_units) {
    const IgnoreComment *comment = &file->comments.items[index];
    Use use = file->uses[index];
    bool is_known =
        file->is_unit ? use.has_checks || !comment->is_conditional : use.has_checks && has_all_units;
    return is_known ? comment->rules & ~use.used : 0;
}

static void complain(Arena *arena, Complaints *complaints, const SourceFile *file,
                     const IgnoreComment *comment, RuleSet unused) {
    Note note = {NOTE_VALUE, {file, comment->line, comment->column}, NULL};
    if (comment->mistake) {
        note.message = arena_format(arena, "malformed suppression: %s", comment->mistake);
        VECTOR_PUSH(arena, *complaints, note);
    }
    for (Rule rule = 0; rule < RULE_COUNT; rule++) {
        if (!(unused >> rule & 1))
            continue;
        note.message =
            arena_format(arena, "unused suppression: the line has no '%s' finding", rule_info(rule)->name);
        VECTOR_PUSH(arena, *complaints, note);
    }
}

Complaints suppression_complaints(const Suppressions *suppressions, RuleSet rules, bool has_all_units) {
    Complaints complaints = {0};
    for (size_t i = 0; i < suppressions->files.count; i++) {
        const CommentedFile *file = suppressions->files.items[i];
        for (size_t j = 0; j < file->comments.count; j++)
            complain(suppressions->arena, &complaints, file->name, &file->comments.items[j],
                     rules & unused_rules(file, j, has_all_units));
    }
    return complaints;
}
