#include "plugin/findings/review/review.h"

#include "domains/support/table.h"
#include "plugin/findings/review/baseline.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(LogEntry) Entries;

typedef struct {
    Arena *arena;
    const ReviewRequest *request;
    Results listed;
    VECTOR(Standing *) standings; // by listed finding
} Reviewer;

static bool is_in_scope(const ReviewRequest *request, Position position) {
    return !request->changes || has_changed(request->changes, position);
}

static const Standing *list_findings(Reviewer *reviewer, const Results *results) {
    const ReviewRequest *request = reviewer->request;
    VECTOR(Finding) listed = {0};
    Standing *standings = ARENA_NEW(reviewer->arena, Standing, results->finding_count);
    for (size_t i = 0; i < results->unit_count; i++)
        suppressions_add_unit(request->suppressions, &results->units[i]);
    for (size_t i = 0; i < results->finding_count; i++) {
        const Finding *finding = &results->findings[i];
        standings[i].justification = suppress(request->suppressions, finding);
        if (finding->verdict < request->least_listed)
            continue;
        VECTOR_PUSH(reviewer->arena, listed, *finding);
        standings[i].is_in_scope = is_in_scope(request, finding->position);
        VECTOR_PUSH(reviewer->arena, reviewer->standings, &standings[i]);
    }
    reviewer->listed = *results;
    reviewer->listed.findings = listed.items;
    reviewer->listed.finding_count = listed.count;
    return standings;
}

static Complaints list_complaints(Arena *arena, const ReviewRequest *request) {
    Complaints all = suppression_complaints(request->suppressions, request->rules, request->has_all_units);
    Complaints listed = {0};
    for (size_t i = 0; i < all.count; i++)
        if (is_in_scope(request, all.items[i].position))
            VECTOR_PUSH(arena, listed, all.items[i]);
    return listed;
}

static bool is_same_string(const void *a, const void *b) {
    return strcmp(a, b) == 0;
}

// A finding is known to be gone only if this run lists every check of its rule in its file. Other units may
// still have the findings of a header.
static void add_absent(const Reviewer *reviewer, Entries *entries, const Baseline *left) {
    const ReviewRequest *request = reviewer->request;
    Arena *arena = reviewer->arena;
    if (request->least_listed != VERDICT_UNREACHABLE || request->changes)
        return;
    Table units = {0};
    for (size_t i = 0; i < reviewer->listed.unit_count; i++) {
        const char *uri = uri_of(arena, request->root, &reviewer->listed.units[i]);
        table_insert(arena, &units, hash_string(HASH_START, uri), (void *)uri);
    }
    for (size_t i = 0; i < left->count; i++) {
        LogEntry old = *left->items[i];
        old.state = STATE_ABSENT;
        if (old.verdict >= VERDICT_UNPROVED && request->rules >> old.rule & 1 &&
            table_find(&units, hash_string(HASH_START, old.remark.uri), is_same_string, old.remark.uri))
            VECTOR_PUSH(arena, *entries, old);
    }
}

static int compare_ranks(const void *a, const void *b) {
    const LogEntry *x = a, *y = b;
    return x->rank != y->rank ? (int)y->rank - (int)x->rank
                              : (x->finding > y->finding) - (x->finding < y->finding);
}

// Only after the comparison with the baseline, which pairs like findings in the order of the source.
static void order_by_rank(Entries *entries) {
    size_t start = 0;
    while (start < entries->count && entries->items[start].verdict > VERDICT_UNPROVED)
        start++;
    size_t end = start;
    while (end < entries->count && entries->items[end].verdict == VERDICT_UNPROVED)
        end++;
    if (end > start)
        qsort(entries->items + start, end - start, sizeof(LogEntry), compare_ranks);
}

// Findings outside the changed lines are dropped last, so that they still shape fingerprints and pairs.
static Entries judge_entries(Reviewer *reviewer, const ReportLog *log) {
    Arena *arena = reviewer->arena;
    LogEntry *all = ARENA_NEW(arena, LogEntry, log->entry_count);
    for (size_t i = 0; i < log->entry_count; i++) {
        all[i] = log->entries[i];
        all[i].justification = reviewer->standings.items[all[i].finding]->justification;
    }
    const Baseline *baseline = reviewer->request->baseline;
    Baseline left = baseline ? compare_with_baseline(arena, baseline, all, log->entry_count) : (Baseline){0};
    Entries kept = {0};
    for (size_t i = 0; i < log->entry_count; i++) {
        Standing *standing = reviewer->standings.items[all[i].finding];
        standing->is_known = all[i].state == STATE_UNCHANGED;
        if (standing->is_in_scope)
            VECTOR_PUSH(arena, kept, all[i]);
    }
    order_by_rank(&kept);
    add_absent(reviewer, &kept, &left);
    return kept;
}

static bool needs_attention(const LogEntry *entry) {
    return entry->verdict >= VERDICT_UNPROVED && !entry->justification && entry->state != STATE_UNCHANGED &&
           entry->state != STATE_ABSENT;
}

// Keeps the order. Old and suppressed findings give way to the others, however severe they are.
static void keep_most_urgent(Entries *entries, size_t most) {
    size_t urgent = 0;
    for (size_t i = 0; i < entries->count; i++)
        urgent += needs_attention(&entries->items[i]);
    size_t urgent_room = urgent < most ? urgent : most, other_room = most - urgent_room, kept = 0;
    for (size_t i = 0; i < entries->count; i++) {
        size_t *room = needs_attention(&entries->items[i]) ? &urgent_room : &other_room;
        if (*room) {
            --*room;
            entries->items[kept++] = entries->items[i];
        }
    }
    entries->count = kept;
}

static ReportLog make_judged_log(Reviewer *reviewer, const Complaints *complaints) {
    const ReviewRequest *request = reviewer->request;
    Arena *arena = reviewer->arena;
    ReportLog log =
        make_log(arena, &reviewer->listed, request->rules, request->sources, request->root, request->unit);
    Entries entries = judge_entries(reviewer, &log);
    if (request->most_entries && entries.count > request->most_entries) {
        log.omission =
            arena_format(arena, "the SARIF holds only %zu of %zu results; see the option 'max-results'",
                         request->most_entries, entries.count);
        keep_most_urgent(&entries, request->most_entries);
    }
    log.counts = arena_copy(arena, reviewer->listed.counts, sizeof reviewer->listed.counts);
    log.entries = entries.items;
    log.entry_count = entries.count;
    log.complaints = remarks_of(arena, request->sources, request->root, complaints->items, complaints->count);
    log.complaint_count = complaints->count;
    return log;
}

static Results pending_results(const Reviewer *reviewer) {
    VECTOR(Finding) findings = {0};
    for (size_t i = 0; i < reviewer->standings.count; i++) {
        Standing standing = *reviewer->standings.items[i];
        if (standing.is_in_scope && !standing.is_known && !standing.justification)
            VECTOR_PUSH(reviewer->arena, findings, reviewer->listed.findings[i]);
    }
    Results pending = reviewer->listed;
    pending.findings = findings.items;
    pending.finding_count = findings.count;
    return pending;
}

Review review_results(Arena *arena, const ReviewRequest *request, const Results *results) {
    Reviewer reviewer = {.arena = arena, .request = request};
    Review review = {.standings = list_findings(&reviewer, results)};
    review.complaints = list_complaints(arena, request);
    if (request->needs_log || request->baseline)
        review.log = make_judged_log(&reviewer, &review.complaints);
    review.pending = pending_results(&reviewer);
    return review;
}
