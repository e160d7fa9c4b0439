#include "plugin/findings/wording/clauses.h"

#include "plugin/program/interfaces/text.h"

#include <string.h>

static const char CONDITION[] = " if callers keep the interface: ";

const char *owned_clause_text(Arena *arena, OwnedClause clause) {
    return arena_format(arena, "%s: %s", clause.owner->name, clause_text(arena, clause.owner, clause.clause));
}

static size_t first_length(const char *list) {
    return strcspn(list, "\n");
}

static const char *after_first(const char *list) {
    const char *end = list + first_length(list);
    return *end ? end + 1 : NULL;
}

const char *take_clause(Arena *arena, const char **list) {
    const char *first = *list;
    if (!first)
        return NULL;
    *list = after_first(first);
    return arena_string(arena, first, first_length(first));
}

// An empty list comes last.
static int compare_firsts(const char *a, const char *b) {
    if (!a || !b)
        return a ? -1 : 1;
    size_t x = first_length(a), y = first_length(b);
    int order = memcmp(a, b, x < y ? x : y);
    return order ? order : (x > y) - (x < y);
}

const char *join_clause_lists(Arena *arena, const char *a, const char *b) {
    if (!a || !b || strcmp(a, b) == 0)
        return a ? a : b;
    char *joined = arena_allocate(arena, strlen(a) + strlen(b) + 2), *end = joined;
    while (a || b) {
        int order = compare_firsts(a, b);
        const char *least = order <= 0 ? a : b;
        end = mempcpy(end, least, first_length(least));
        a = order <= 0 ? after_first(a) : a;
        b = order >= 0 ? after_first(b) : b;
        *end++ = a || b ? '\n' : '\0';
    }
    return joined;
}

static const char *noun_of(const Operation *operation) {
    if (!operation)
        return "return";
    return operation->kind == OPERATION_CALL ? "call" : "store";
}

const char *explain_required(Arena *arena, const Program *program, SiteId site, Verdict verdict,
                             const char *clause) {
    const char *verb = verdict <= VERDICT_PROVED  ? "keeps"
                       : verdict == VERDICT_ERROR ? "does not keep"
                                                  : "may not keep";
    return arena_format(arena, "this %s %s '%s'", noun_of(program->sites[site].operation), verb, clause);
}

const char *explain_conditional(Arena *arena, const char *claim, const char *clauses) {
    enum { MOST_NAMED = 3 };
    const char *condition = strstr(claim, CONDITION);
    const char *message = condition ? arena_string(arena, claim, (size_t)(condition - claim)) : claim;
    for (size_t i = 0; clauses && i < MOST_NAMED; i++)
        message =
            arena_format(arena, "%s%s'%s'", message, i ? ", " : CONDITION, take_clause(arena, &clauses));
    size_t more = 0;
    for (; clauses; clauses = after_first(clauses))
        more++;
    return more ? arena_format(arena, "%s and %zu more", message, more) : message;
}
