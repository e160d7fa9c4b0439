// Findings with one hash are alike, and the number after it shifts when one more is put before them. So they
// are paired by hash alone, the likeliest pairs first, and each old finding excuses just one.
#include "plugin/findings/review/baseline.h"

#include "domains/support/hash.h"
#include "domains/support/table.h"

// Which neighbouring statements must agree, in the order in which it is tried.
typedef enum { BOTH_SIDES, SIDE_AFTER, SIDE_BEFORE, NO_SIDE, SIDES_COUNT } BaselineSides;

typedef struct {
    uint64_t key;
    VECTOR(size_t) indices; // into the baseline
    size_t next;            // all before it are taken
} BaselineCandidates;

typedef struct {
    const Baseline *baseline;
    bool *is_taken;
    Table candidates;
} Matcher;

static uint64_t key_of(const LogEntry *entry, BaselineSides sides, Verdict verdict, bool is_suppressed) {
    uint64_t key = hash_text(HASH_START, (Text){entry->fingerprint, FINGERPRINT_HASH_DIGITS});
    key = hash_mix(hash_mix(hash_mix(key, sides), verdict), is_suppressed);
    key = hash_mix(key, sides == BOTH_SIDES || sides == SIDE_BEFORE ? entry->neighbours.before : 0);
    return hash_mix(key, sides == BOTH_SIDES || sides == SIDE_AFTER ? entry->neighbours.after : 0);
}

static bool has_key(const void *item, const void *key) {
    return ((const BaselineCandidates *)item)->key == *(const uint64_t *)key;
}

static void add_candidate(Arena *arena, Matcher *matcher, size_t index, BaselineSides sides) {
    const LogEntry *old = matcher->baseline->items[index];
    uint64_t key = key_of(old, sides, old->verdict, old->justification != NULL);
    BaselineCandidates *candidates = table_find(&matcher->candidates, key, has_key, &key);
    if (!candidates) {
        candidates = arena_copy(arena, &(BaselineCandidates){.key = key}, sizeof *candidates);
        table_insert(arena, &matcher->candidates, key, candidates);
    }
    VECTOR_PUSH(arena, candidates->indices, index);
}

// Skips an entry that is paired already. A finding whose suppression was removed is reported like a new one.
static void pair(Matcher *matcher, LogEntry *entry, BaselineSides sides, Verdict old_verdict,
                 bool was_suppressed) {
    if (entry->state != STATE_NEW)
        return;
    uint64_t key = key_of(entry, sides, old_verdict, was_suppressed);
    BaselineCandidates *candidates = table_find(&matcher->candidates, key, has_key, &key);
    while (candidates && candidates->next < candidates->indices.count) {
        size_t index = candidates->indices.items[candidates->next++];
        if (matcher->is_taken[index])
            continue;
        matcher->is_taken[index] = true;
        bool is_worse = entry->verdict > old_verdict || (was_suppressed && !entry->justification);
        entry->state = is_worse && entry->verdict >= VERDICT_UNPROVED ? STATE_UPDATED : STATE_UNCHANGED;
        return;
    }
}

static void pair_with_any(Matcher *matcher, LogEntry *entry) {
    for (int was_suppressed = 0; was_suppressed <= 1; was_suppressed++)
        for (unsigned verdict = VERDICT_COUNT; verdict-- > 0;)
            pair(matcher, entry, NO_SIDE, verdict, was_suppressed);
}

Baseline compare_with_baseline(Arena *arena, const Baseline *baseline, LogEntry *entries, size_t count) {
    Matcher matcher = {.baseline = baseline, .is_taken = ARENA_NEW(arena, bool, baseline->count)};
    for (size_t i = 0; i < count; i++)
        entries[i].state = STATE_NEW;
    for (BaselineSides sides = 0; sides < SIDES_COUNT; sides++) {
        for (size_t i = 0; i < baseline->count; i++)
            add_candidate(arena, &matcher, i, sides);
        for (size_t i = 0; i < count; i++)
            pair(&matcher, &entries[i], sides, entries[i].verdict, entries[i].justification != NULL);
    }
    for (size_t i = 0; i < count; i++)
        pair_with_any(&matcher, &entries[i]);
    Baseline left = {0};
    for (size_t i = 0; i < baseline->count; i++)
        if (!matcher.is_taken[i])
            VECTOR_PUSH(arena, left, baseline->items[i]);
    return left;
}
