#include "plugin/findings/ranking.h"

#include "domains/support/hash.h"
#include "domains/support/table.h"
#include "plugin/findings/wording/words.h"
#include "plugin/support/text.h"

#include <stdlib.h>
#include <string.h>

// The most that they add up to is MOST_URGENCY.
enum { FOR_BOUNDS = 4, FOR_TRAP = 2, FOR_WRITE = 3, FOR_KNOWN_SIZE = 2, FOR_BROKEN_CLAUSE = 10 };

static unsigned urgency_of_rule(Rule rule) {
    if (rule == RULE_OUT_OF_BOUNDS)
        return FOR_BOUNDS;
    return rule == RULE_NULL_DEREFERENCE || rule == RULE_DIVISION_BY_ZERO || rule == RULE_ASSERTION ? FOR_TRAP
                                                                                                    : 0;
}

// Then a person can compare two bounds, where otherwise nothing at all is known.
static bool knows_size(const Alarm *alarm) {
    return alarm->kind == ALARM_INDEX_NEGATIVE || alarm->kind == ALARM_INDEX_PAST_END ||
           alarm->kind == ALARM_BEFORE_OBJECT || alarm->kind == ALARM_PAST_OBJECT;
}

// The check of an index does not say what is done with the element; that of the access after it does.
static bool indexes_write(const Program *program, SiteId site) {
    enum { NEIGHBOURS = 8 };
    for (SiteId next = site + 1; next < program->site_count && next <= site + NEIGHBOURS; next++) {
        const Operation *operation = program->sites[next].operation;
        if (operation && operation->kind == OPERATION_CHECK && operation->variant == CHECK_ACCESS)
            return operation->is_write;
    }
    return false;
}

// The checks of a function have one cause if they are about the same pointer, or else say the same.
void weigh_alarm(Arena *arena, const Program *program, const Alarm *alarm, Finding *finding) {
    CheckDraft *draft = &finding->draft;
    const Operation *operation = program->sites[draft->site].operation;
    bool is_bounds = alarm && finding->rule == RULE_OUT_OF_BOUNDS;
    bool is_write =
        is_bounds && (draft->role == ROLE_INDEX ? indexes_write(program, draft->site) : alarm->is_write);
    draft->urgency = (uint8_t)(urgency_of_rule(finding->rule) + (is_write ? FOR_WRITE : 0) +
                               (is_bounds && knows_size(alarm) ? FOR_KNOWN_SIZE : 0));
    bool has_pointer = operation && alarm && (is_bounds || alarm->kind == ALARM_NULL);
    const char *pointer = has_pointer ? faulty_pointer_name(arena, program, operation, alarm) : NULL;
    draft->cause =
        hash_string(hash_string(HASH_START, finding->function), pointer ? pointer : finding->message);
}

void weigh_broken_clause(const char *clause, Finding *finding) {
    finding->draft.has_breaker = true;
    finding->draft.urgency += FOR_BROKEN_CLAUSE;
    finding->draft.cause = hash_string(HASH_START, clause);
}

static int compare_ranks(const void *a, const void *b, void *findings) {
    size_t x = *(const size_t *)a, y = *(const size_t *)b;
    int order = ((const Finding *)findings)[y].rank - ((const Finding *)findings)[x].rank;
    return order ? order : (x > y) - (x < y);
}

size_t order_open_findings(Arena *arena, const Finding *findings, size_t count, size_t **indices) {
    VECTOR(size_t) open = {0};
    for (size_t i = 0; i < count; i++)
        if (finding_is_open(&findings[i]))
            VECTOR_PUSH(arena, open, i);
    if (open.count)
        qsort_r(open.items, open.count, sizeof(size_t), compare_ranks, (void *)findings);
    *indices = open.items;
    return open.count;
}

static bool has_same_cause(const void *a, const void *b) {
    return ((const Finding *)a)->draft.cause == ((const Finding *)b)->draft.cause;
}

static bool has_same_line(const void *a, const void *b) {
    Position x = ((const Finding *)a)->position, y = ((const Finding *)b)->position;
    return x.line == y.line && strcmp(x.file->path, y.file->path) == 0;
}

// A macro that uses its argument twice has the same finding twice, and the two must stay alike.
static bool is_twin(const Finding *a, const Finding *b) {
    return has_same_line(a, b) && a->position.column == b->position.column &&
           strcmp(a->message, b->message) == 0;
}

void rank_findings(Arena *arena, Finding *findings, size_t count) {
    for (Finding *finding = findings; finding < findings + count; finding++)
        if (finding->verdict == VERDICT_UNPROVED)
            finding->rank = finding->proved_if ? CONDITIONAL_RANK : LEADING_RANK + finding->draft.urgency;
    size_t *order, open_count = order_open_findings(arena, findings, count, &order);
    Table causes = {0}, lines = {0};
    for (size_t i = 0; i < open_count; i++) {
        Finding *finding = &findings[order[i]];
        uint64_t line = hash_mix(0, finding->position.line);
        const Finding *leader = table_find(&lines, line, has_same_line, finding);
        leader = leader ? leader : table_find(&causes, finding->draft.cause, has_same_cause, finding);
        if (!leader) {
            table_insert(arena, &lines, line, finding);
            table_insert(arena, &causes, finding->draft.cause, finding);
        } else if (!is_twin(leader, finding)) {
            enum { STEPS = LEADING_RANK - CONDITIONAL_RANK - 1 };
            finding->rank =
                (uint8_t)(CONDITIONAL_RANK + 1 + finding->draft.urgency * STEPS / (MOST_URGENCY + 1));
        }
    }
}
