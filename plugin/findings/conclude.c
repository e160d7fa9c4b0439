#include "plugin/findings/conclude.h"

#include "plugin/engine/tally.h"
#include "plugin/findings/ranking.h"
#include "plugin/findings/wording/clauses.h"

enum { NEIGHBOURS = 8 };

static unsigned severity_of(const Finding *finding) {
    return check_severity(finding->verdict, finding->proved_if);
}

// The access through an index repeats the index's check, as the write of `*p += 1` repeats the read's.
// Where positions are not known, nothing shows that two checks belong together.
static bool repeats(const Finding *access, const Finding *other) {
    CheckRole role = other->draft.role;
    return access->draft.role == ROLE_ACCESS && access->position.line && access->position.column &&
           (role == ROLE_INDEX || (other < access && (role == ROLE_ACCESS || role == ROLE_LIBRARY_ACCESS))) &&
           compare_check_places(access->position, access->rule, other->position, other->rule) == 0 &&
           severity_of(other) >= severity_of(access) && (other->witness || !access->witness);
}

// NULL if it repeats none.
static Finding *find_repeated(Finding *findings, size_t count, size_t index) {
    for (size_t i = index > NEIGHBOURS ? index - NEIGHBOURS : 0; i <= index + NEIGHBOURS && i < count; i++)
        if (repeats(&findings[index], &findings[i]))
            return &findings[i];
    return NULL;
}

// The check that is shown stands for both, so it rests on the clauses of both, or names who breaks one.
static void take_over(Arena *arena, Finding *shown, const Finding *hidden) {
    if (shown->proved_if && hidden->proved_if) {
        shown->proved_if = join_clause_lists(arena, shown->proved_if, hidden->proved_if);
        shown->message = explain_conditional(arena, shown->message, shown->proved_if);
    }
    if (finding_is_open(shown) && hidden->draft.has_breaker && !shown->draft.has_breaker) {
        shown->notes = hidden->notes;
        shown->note_count = hidden->note_count;
        shown->draft.has_breaker = true;
        shown->draft.urgency = hidden->draft.urgency;
        shown->draft.cause = hidden->draft.cause;
    }
}

// From the last, since a check that takes over from a later one may itself be hidden.
static const bool *hide_repetitions(Arena *arena, Finding *findings, size_t count) {
    bool *is_hidden = ARENA_NEW(arena, bool, count);
    for (size_t i = count; i-- > 0;) {
        Finding *shown = find_repeated(findings, count, i);
        is_hidden[i] = shown != NULL;
        if (shown)
            take_over(arena, shown, &findings[i]);
    }
    return is_hidden;
}

void conclude_draft(Arena *arena, Verdict least_listed, Results *draft) {
    size_t count = draft->finding_count;
    if (!count)
        return;
    Finding *findings = arena_copy(arena, draft->findings, count * sizeof *findings);
    const bool *is_hidden = hide_repetitions(arena, findings, count);
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_hidden[i])
            continue;
        draft->counts[findings[i].verdict]++;
        draft->conditional_count += findings[i].proved_if != NULL;
        if (findings[i].verdict >= least_listed)
            findings[listed++] = findings[i];
    }
    rank_findings(arena, findings, listed);
    draft->findings = findings;
    draft->finding_count = listed;
}
