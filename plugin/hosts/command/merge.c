#include "plugin/hosts/command/merge.h"

#include "domains/support/hash.h"
#include "domains/support/table.h"
#include "plugin/findings/wording/clauses.h"
#include "plugin/support/path.h"
#include "plugin/support/text.h"

#include <stdlib.h>
#include <string.h>

// Copies results. What was one object stays one: the address of a function's name tells its copies apart.
typedef struct {
    Arena *arena;
    Table copies;                  // by the original's address
    Table files;                   // by resolved path
    const char *directory;         // what the originals' relative paths start from; or NULL
    const char *working_directory; // if not NULL, paths below it become relative
} Copier;

typedef struct {
    SourceFile name;
    const char *resolved; // sorts the same wherever the command runs
} CopiedFile;

typedef struct {
    const void *original, *copy;
} Copy;

typedef struct {
    Finding finding;
    uint32_t unit, order;
} Check;

typedef VECTOR(Check) Checks;
typedef VECTOR(Note) MergedNotes;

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

// Shortens the paths that a build gives its files.
static SourceFile copy_name(Copier *copier, SourceFile name, const char *resolved) {
    Arena *arena = copier->arena;
    if (!copier->working_directory)
        return (SourceFile){copy_string(copier, name.path), copy_string(copier, name.directory)};
    const char *path = path_absolute(arena, path_join(arena, name.directory, name.path));
    if (strcmp(path_resolved(arena, path), resolved) != 0)
        path = resolved;
    const char *relative = path_below(copier->working_directory, path);
    return (SourceFile){relative ? relative : path, ""};
}

// A header that is reached by several paths keeps the first.
static const SourceFile *copy_file(Copier *copier, const SourceFile *file) {
    Arena *arena = copier->arena;
    Copy *known = copy_of(copier, file);
    if (known->copy)
        return known->copy;
    SourceFile name = *file;
    if (copier->directory)
        name.directory = path_join(arena, copier->directory, name.directory);
    const char *path = path_resolved(arena, path_join(arena, name.directory, name.path));
    Copy *same = find_or_add(arena, &copier->files, hash_string(HASH_START, path), has_text, path);
    if (!same->copy)
        same->copy =
            arena_copy(arena, &(CopiedFile){copy_name(copier, name, path), path}, sizeof(CopiedFile));
    return known->copy = same->copy;
}

static Note copy_note(Copier *copier, Note note) {
    if (note.position.file)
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
    finding.witness = copy_string(copier, finding.witness);
    finding.harness = copy_string(copier, finding.harness);
    finding.proved_if = copy_string(copier, finding.proved_if);
    finding.draft_message = copy_string(copier, finding.draft_message);
    finding.notes = copy_notes(copier, finding.notes, finding.note_count);
    return finding;
}

static Finding without_text(Finding finding) {
    return (Finding){.rule = finding.rule,
                     .verdict = finding.verdict,
                     .rung = finding.rung,
                     .position = finding.position,
                     .function = finding.function,
                     .message = "",
                     .draft = finding.draft};
}

Results copy_results(Arena *arena, const Results *results, Verdict least_described, const char *directory) {
    Copier copier = {.arena = arena, .directory = directory};
    Results copy = *results;
    Finding *findings = ARENA_NEW(arena, Finding, results->finding_count);
    for (size_t i = 0; i < results->finding_count; i++) {
        Finding finding = results->findings[i];
        findings[i] =
            copy_finding(&copier, finding.verdict < least_described ? without_text(finding) : finding);
    }
    copy.findings = findings;
    copy.interfaces = NULL;
    copy.limits = copy_notes(&copier, results->limits, results->limit_count);
    copy.unreached = copy_notes(&copier, results->unreached, results->unreached_count);
    for (Premises *each = copy.premises; each < copy.premises + PREMISE_KIND_COUNT; each++)
        each->items = copy_notes(&copier, each->items, each->count);
    copy.target = copy_string(&copier, results->target);
    copy.ties = copy_string(&copier, results->ties);
    copy.failure = copy_string(&copier, results->failure);
    return copy;
}

static int compare_positions(Position a, Position b) {
    if (!a.file || !b.file)
        return compare_numbers(a.file != NULL, b.file != NULL);
    int order = a.file == b.file
                    ? 0
                    : strcmp(((const CopiedFile *)a.file)->resolved, ((const CopiedFile *)b.file)->resolved);
    order = order ? order : compare_numbers(a.line, b.line);
    return order ? order : compare_numbers(a.column, b.column);
}

static int compare_places(const Finding *a, const Finding *b) {
    int order = compare_positions(a->position, b->position);
    order = order ? order : compare_numbers(a->rule, b->rule);
    return order ? order : strcmp(a->function ? a->function : "", b->function ? b->function : "");
}

static int compare_checks(const void *a, const void *b) {
    const Check *x = a, *y = b;
    int order = compare_places(&x->finding, &y->finding);
    return order ? order : compare_numbers(x->order, y->order);
}

UnitTally tally_of(Verdict verdict, bool is_conditional, uint32_t unit) {
    return (UnitTally){verdict, is_conditional, verdict != VERDICT_ERROR && verdict != VERDICT_UNREACHABLE,
                       unit};
}

int compare_tallies(UnitTally a, UnitTally b) {
    return compare_numbers(check_severity(a.worst, a.is_conditional),
                           check_severity(b.worst, b.is_conditional));
}

// As between calls: a check that fails in one copy and may pass in another may fail.
Verdict joined_verdict(UnitTally tally) {
    return tally.worst == VERDICT_ERROR && tally.may_pass ? VERDICT_WARNING : tally.worst;
}

// Descriptions of values cannot be joined, so the one that is kept says that it covers only one copy.
static const Finding *with_partial_values(Arena *arena, const Finding *finding) {
    static const char CAVEAT[] = "these are the values in one of several files that include this code";
    if (strstr(finding->values, CAVEAT))
        return finding;
    Finding *copy = arena_copy(arena, finding, sizeof *finding);
    copy->values = arena_format(arena, "%s\n%s", finding->values, CAVEAT);
    return copy;
}

static const Finding *with_more_clauses(Arena *arena, const Finding *finding, const char *clauses) {
    if (strcmp(finding->proved_if, clauses) == 0)
        return finding;
    Finding *copy = arena_copy(arena, finding, sizeof *finding);
    copy->proved_if = join_clause_lists(arena, finding->proved_if, clauses);
    copy->message = explain_conditional(arena, finding->message, copy->proved_if);
    return copy;
}

static JoinedCheck join_checks(Arena *arena, JoinedCheck earlier, JoinedCheck later) {
    int order = compare_tallies(later.tally, earlier.tally);
    bool tells_more = order == 0 && later.finding->witness && !earlier.finding->witness;
    JoinedCheck joined = order > 0 || tells_more ? later : earlier;
    if (earlier.tally.is_conditional && later.tally.is_conditional)
        joined.finding = with_more_clauses(arena, joined.finding, later.finding->proved_if);
    joined.tally.may_pass = earlier.tally.may_pass || later.tally.may_pass;
    const char *first = earlier.finding->values, *second = later.finding->values;
    if (first && second && strcmp(first, second) != 0)
        joined.finding = with_partial_values(arena, joined.finding);
    return joined;
}

// A macro puts several checks at one place, so those of each copy of a function are paired in order.
static JoinedChecks join_copies(Arena *arena, Checks checks) {
    JoinedChecks joined = {ARENA_NEW(arena, JoinedCheck, checks.count), 0, checks.count};
    size_t place_start = 0, next = 0;
    for (size_t i = 0; i < checks.count; i++, next++) {
        const Check *check = &checks.items[i];
        if (!i || compare_places(&check[-1].finding, &check->finding) != 0)
            next = place_start = joined.count;
        else if (check[-1].unit != check->unit || check[-1].finding.function != check->finding.function)
            next = place_start;
        JoinedCheck copy = {&check->finding,
                            tally_of(check->finding.verdict, check->finding.proved_if, check->unit)};
        if (next < joined.count)
            joined.items[next] = join_checks(arena, joined.items[next], copy);
        else
            joined.items[joined.count++] = copy;
    }
    return joined;
}

static Checks sort_checks(Copier *copier, Units units) {
    Checks checks = {0};
    for (size_t i = 0; i < units.count; i++)
        checks.capacity += units.items[i].results.finding_count;
    checks.items = ARENA_NEW(copier->arena, Check, checks.capacity);
    for (size_t i = 0; i < units.count; i++) {
        const Unit *unit = &units.items[i];
        for (size_t j = 0; j < unit->results.finding_count; j++, checks.count++)
            checks.items[checks.count] = (Check){copy_finding(copier, unit->results.findings[j]),
                                                 (uint32_t)unit->number, (uint32_t)checks.count};
    }
    if (checks.count)
        qsort(checks.items, checks.count, sizeof(Check), compare_checks);
    return checks;
}

static void list_checks(Arena *arena, JoinedChecks checks, Verdict least_listed, Results *merged) {
    Finding *findings = arena_allocate(arena, checks.count * sizeof(Finding));
    for (size_t i = 0; i < checks.count; i++) {
        Finding finding = *checks.items[i].finding;
        finding.verdict = joined_verdict(checks.items[i].tally);
        merged->counts[finding.verdict]++;
        merged->conditional_count += finding.proved_if != NULL;
        if (finding.verdict >= least_listed)
            findings[merged->finding_count++] = finding;
    }
    merged->findings = findings;
}

static int compare_notes(const void *a, const void *b) {
    const Note *x = a, *y = b;
    int order = compare_positions(x->position, y->position);
    return order ? order : strcmp(x->message, y->message);
}

// Returns how many are left.
static size_t sort_without_repeats(MergedNotes notes) {
    if (notes.count)
        qsort(notes.items, notes.count, sizeof(Note), compare_notes);
    size_t kept = 0;
    for (size_t i = 0; i < notes.count; i++)
        if (!kept || compare_notes(&notes.items[kept - 1], &notes.items[i]) != 0)
            notes.items[kept++] = notes.items[i];
    return kept;
}

static void add_notes(Copier *copier, MergedNotes *all, const Note *notes, size_t count) {
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(copier->arena, *all, copy_note(copier, notes[i]));
}

static Premises merge_premises(Copier *copier, Units units, const Results *shared, PremiseKind kind) {
    MergedNotes all = {0};
    add_notes(copier, &all, shared->premises[kind].items, shared->premises[kind].count);
    for (size_t i = 0; i < units.count; i++) {
        Premises own = units.items[i].results.premises[kind];
        add_notes(copier, &all, own.items, own.count);
    }
    return (Premises){all.items, sort_without_repeats(all)};
}

static void merge_notes(Copier *copier, Units units, Results *merged) {
    Arena *arena = copier->arena;
    MergedNotes limits = {0}, unreached = {0}, unchecked = {0};
    for (size_t i = 0; i < units.count; i++) {
        const Unit *unit = &units.items[i];
        add_notes(copier, &limits, unit->results.limits, unit->results.limit_count);
        add_notes(copier, &unreached, unit->results.unreached, unit->results.unreached_count);
        if (!unit->problem)
            continue;
        const SourceFile *file = arena_copy(arena, &(SourceFile){unit->file, ""}, sizeof *file);
        VECTOR_PUSH(arena, unchecked,
                    (Note){.position.file = copy_file(copier, file), .message = unit->problem});
    }
    merged->limits = limits.items;
    merged->limit_count = sort_without_repeats(limits);
    merged->unreached = unreached.items;
    merged->unreached_count = sort_without_repeats(unreached);
    merged->unchecked = unchecked.items;
    merged->unchecked_count = sort_without_repeats(unchecked);
}

Results merge_results(Arena *arena, Units units, const Results *shared, Verdict least_listed,
                      JoinedChecks *checks) {
    Copier copier = {.arena = arena};
    if (units.count && units.items->directory)
        copier.working_directory = path_resolved(arena, ".");
    Results merged = {.interfaces = shared->interfaces};
    *checks = join_copies(arena, sort_checks(&copier, units));
    list_checks(arena, *checks, least_listed, &merged);
    merge_notes(&copier, units, &merged);
    for (PremiseKind kind = 0; kind < PREMISE_KIND_COUNT; kind++)
        merged.premises[kind] = merge_premises(&copier, units, shared, kind);
    return merged;
}
