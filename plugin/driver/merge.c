#include "plugin/driver/merge.h"

#include "domains/support/hash.h"
#include "domains/support/table.h"
#include "plugin/support/path.h"
#include "plugin/support/text.h"

#include <stdlib.h>
#include <string.h>

// Copies results. What was one object stays one: the address of a function's name tells its copies apart.
typedef struct {
    Arena *arena;
    Table copies; // by the original's address
    Table files;  // by resolved path
} Copier;

typedef struct {
    const void *original, *copy;
} Copy;

typedef struct {
    Finding finding;
    size_t order;
} Check;

typedef VECTOR(Check) Checks;
typedef VECTOR(Finding) Findings;

static bool has_address(const void *item, const void *address) {
    return ((const Copy *)item)->original == address;
}

static bool has_text(const void *item, const void *text) {
    return strcmp(((const Copy *)item)->original, text) == 0;
}

static Copy *find_or_add(Arena *arena, Table *table, uint64_t hash, TableMatcher *matches, const void *key) {
    Copy *known = table_find(table, hash, matches, key);
    if (!known) {
        known = arena_copy(arena, &(Copy){key, NULL}, sizeof(Copy));
        table_insert(arena, table, hash, known);
    }
    return known;
}

static Copy *copy_of(Copier *copier, const void *original) {
    return find_or_add(copier->arena, &copier->copies, hash_mix(0, (uintptr_t)original), has_address,
                       original);
}

static const char *copy_string(Copier *copier, const char *string) {
    if (!string)
        return NULL;
    Copy *known = copy_of(copier, string);
    if (!known->copy)
        known->copy = arena_string(copier->arena, string, strlen(string));
    return known->copy;
}

// A header that is reached by several paths keeps the first.
static const SourceFile *copy_file(Copier *copier, const SourceFile *file) {
    Arena *arena = copier->arena;
    Copy *known = copy_of(copier, file);
    if (known->copy)
        return known->copy;
    const char *path = path_resolved(arena, path_join(arena, file->directory, file->path));
    Copy *same = find_or_add(arena, &copier->files, hash_string(HASH_START, path), has_text, path);
    if (!same->copy) {
        SourceFile copy = {copy_string(copier, file->path), copy_string(copier, file->directory)};
        same->copy = arena_copy(arena, &copy, sizeof copy);
    }
    return known->copy = same->copy;
}

static Note copy_note(Copier *copier, Note note) {
    note.position.file = copy_file(copier, note.position.file);
    note.message = copy_string(copier, note.message);
    return note;
}

static const Note *copy_notes(Copier *copier, const Note *notes, size_t count) {
    Note *copies = ARENA_NEW(copier->arena, Note, count);
    for (size_t i = 0; i < count; i++)
        copies[i] = copy_note(copier, notes[i]);
    return copies;
}

static Finding copy_finding(Copier *copier, Finding finding) {
    finding.position.file = copy_file(copier, finding.position.file);
    finding.function = copy_string(copier, finding.function);
    finding.message = copy_string(copier, finding.message);
    finding.values = copy_string(copier, finding.values);
    finding.remedy = copy_string(copier, finding.remedy);
    finding.notes = copy_notes(copier, finding.notes, finding.note_count);
    return finding;
}

Results copy_results(Arena *arena, const Results *results) {
    Copier copier = {.arena = arena};
    Results copy = *results;
    Finding *findings = ARENA_NEW(arena, Finding, results->finding_count);
    for (size_t i = 0; i < results->finding_count; i++)
        findings[i] = copy_finding(&copier, results->findings[i]);
    copy.findings = findings;
    copy.limits = copy_notes(&copier, results->limits, results->limit_count);
    copy.failure = copy_string(&copier, results->failure);
    return copy;
}

static int compare_numbers(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_places(const Finding *a, const Finding *b) {
    int order = strcmp(a->position.file->path, b->position.file->path);
    order = order ? order : compare_numbers(a->position.line, b->position.line);
    order = order ? order : compare_numbers(a->position.column, b->position.column);
    order = order ? order : compare_numbers(a->rule, b->rule);
    return order ? order : strcmp(a->function ? a->function : "", b->function ? b->function : "");
}

static int compare_checks(const void *a, const void *b) {
    const Check *x = a, *y = b;
    int order = compare_places(&x->finding, &y->finding);
    return order ? order : compare_numbers(x->order, y->order);
}

// As between calls: a check that fails in one copy and may pass in another may fail.
static Finding join_findings(Finding a, Finding b) {
    Finding worst = b.verdict > a.verdict ? b : a;
    Verdict best = b.verdict > a.verdict ? a.verdict : b.verdict;
    if (worst.verdict == VERDICT_ERROR && best != VERDICT_ERROR && best != VERDICT_UNREACHABLE)
        worst.verdict = VERDICT_WARNING;
    return worst;
}

// A macro puts several checks at one place, so those of each copy of a function are paired in order.
static Findings join_copies(Arena *arena, const Checks *checks) {
    Findings joined = {0};
    size_t place_start = 0, next = 0;
    for (size_t i = 0; i < checks->count; i++, next++) {
        const Finding *finding = &checks->items[i].finding;
        const Finding *previous = i ? &checks->items[i - 1].finding : NULL;
        if (!previous || compare_places(previous, finding) != 0)
            next = place_start = joined.count;
        else if (previous->function != finding->function)
            next = place_start;
        if (next < joined.count)
            joined.items[next] = join_findings(joined.items[next], *finding);
        else
            VECTOR_PUSH(arena, joined, *finding);
    }
    return joined;
}

static void merge_checks(Copier *copier, const Results *parts, size_t count, Verdict least_listed,
                         Results *merged) {
    Checks checks = {0};
    for (const Results *part = parts; part < parts + count; part++)
        for (size_t i = 0; i < part->finding_count; i++)
            VECTOR_PUSH(copier->arena, checks,
                        (Check){copy_finding(copier, part->findings[i]), checks.count});
    if (checks.count)
        qsort(checks.items, checks.count, sizeof(Check), compare_checks);
    Findings joined = join_copies(copier->arena, &checks);
    merged->findings = joined.items;
    for (size_t i = 0; i < joined.count; i++) {
        merged->counts[joined.items[i].verdict]++;
        if (joined.items[i].verdict >= least_listed)
            joined.items[merged->finding_count++] = joined.items[i];
    }
}

static void merge_limits(Copier *copier, const Results *parts, size_t count, Results *merged) {
    Arena *arena = copier->arena;
    VECTOR(Note) limits = {0};
    Table seen = {0};
    for (const Results *part = parts; part < parts + count; part++) {
        for (size_t i = 0; i < part->limit_count; i++) {
            Note limit = copy_note(copier, part->limits[i]);
            const char *key = arena_format(arena, "%s:%u:%s", limit.position.file->path, limit.position.line,
                                           limit.message);
            if (find_or_add(arena, &seen, hash_string(HASH_START, key), has_text, key)->original == key)
                VECTOR_PUSH(arena, limits, limit);
        }
    }
    merged->limits = limits.items;
    merged->limit_count = limits.count;
}

Results merge_results(Arena *arena, const Results *parts, size_t count, Verdict least_listed) {
    Copier copier = {.arena = arena};
    Results merged = {0};
    merge_checks(&copier, parts, count, least_listed, &merged);
    merge_limits(&copier, parts, count, &merged);
    return merged;
}
