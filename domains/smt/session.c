// The workspace's Z3 context, and clauses as its formulas.
#include "domains/smt/conjunction.h"

#include <stdlib.h>
#include <string.h>

// A context keeps every formula, so it is replaced from time to time.
enum {
    RESOURCES_PER_OPERATION = 2000000,
    RESOURCES_PER_CONTEXT = 20000000,
    RESOURCES_PER_WORK = 16,
    MOST_CLAUSES = 48
};

void workspace_close(Workspace *space) {
    if (space->solver)
        smt_close(space->solver);
    free(space->solver);
    space->solver = NULL;
}

Query query_begin(Workspace *space) {
    if (space->solver && space->solver->spent > RESOURCES_PER_CONTEXT)
        workspace_close(space);
    if (!space->solver && !(space->solver = calloc(1, sizeof(Smt))))
        longjmp(*space->scratch->out_of_memory, 1);
    Smt *smt = space->solver;
    smt->arena = space->scratch;
    smt->failure = space->scratch->out_of_memory;
    smt->limit = smt->spent + RESOURCES_PER_OPERATION;
    smt->query_limit = RESOURCES_PER_OPERATION;
    if (!smt->z3)
        smt_open(smt);
    return (Query){space, smt, arena_mark(space->scratch), smt->spent};
}

void query_end(Query *query) {
    query->space->work += 1 + ((query->smt->spent - query->spent) / RESOURCES_PER_WORK);
    arena_release(query->space->scratch, query->mark);
}

static bool has_clauses(const Relations *relations, Clauses clauses) {
    bool is_same = relations && relations->count == clauses.count;
    for (size_t i = 0; is_same && i < clauses.count; i++)
        is_same = clauses_have(clauses, &relations->clauses[i]);
    return is_same;
}

const Relations *query_store(Query *query, Clauses clauses, const Relations *previous) {
    clauses.count = clauses.count < MOST_CLAUSES ? clauses.count : MOST_CLAUSES;
    const Relations *result = has_clauses(previous, clauses) ? previous : NULL;
    if (!result && clauses.count) {
        Relations *made =
            arena_allocate(query->space->arena, sizeof(Relations) + (clauses.count * sizeof(SmtClause)));
        made->count = clauses.count;
        memcpy(made->clauses, clauses.items, clauses.count * sizeof(SmtClause));
        result = made;
    }
    query_end(query);
    return result;
}

Formula query_symbol(const Query *query, Dimension dimension, unsigned copy) {
    const Smt *smt = query->smt;
    const char *name = arena_format(query->space->scratch, "%u.%u", dimension, copy);
    return MAKE(smt, const, Z3_mk_string_symbol(smt->z3, name), smt_real(smt));
}

Formula query_clause(const Query *query, const SmtClause *clause, unsigned copy, Formula weight) {
    const Smt *smt = query->smt;
    const Linear *form = &clause->form;
    Formula sum =
        weight ? smt_scale(smt, form->constant, weight) : smt_numeral(smt, form->constant, smt_real(smt));
    for (uint32_t i = 0; i < form->count; i++)
        sum = smt_add(smt, sum,
                      smt_scale(smt, form->coefficients[i], query_symbol(query, form->dimensions[i], copy)));
    Formula zero = smt_numeral(smt, 0, smt_real(smt));
    return clause->is_equality ? smt_equal(smt, sum, zero) : MAKE(smt, le, sum, zero);
}

Formula query_clauses(const Query *query, Clauses clauses) {
    Formula all = query->smt->yes;
    for (size_t i = 0; i < clauses.count; i++)
        all = smt_and(query->smt, all, query_clause(query, &clauses.items[i], 0, NULL));
    return all;
}
