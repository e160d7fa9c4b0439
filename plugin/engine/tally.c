#include "plugin/engine/tally.h"

#include <stdlib.h>
#include <string.h>

Outcome *tally_find(const Tally *tally, SiteId site, Rule rule) {
    Outcome *known = tally->outcomes.items;
    for (uint32_t i = tally->first_at[site]; known && i; i = known[i - 1].next)
        if (known[i - 1].rule == rule)
            return &known[i - 1];
    return NULL;
}

static Outcome *outcome_for(Tally *tally, SiteId site, Rule rule) {
    Outcome *known = tally_find(tally, site, rule);
    if (known)
        return known;
    VECTOR_PUSH(tally->arena, tally->outcomes,
                (Outcome){.position = tally->program->sites[site].position,
                          .site = site,
                          .rule = rule,
                          .worst = VERDICT_UNREACHABLE,
                          .best = VERDICT_ERROR,
                          .next = tally->first_at[site]});
    tally->first_at[site] = (uint32_t)tally->outcomes.count;
    return &tally->outcomes.items[tally->outcomes.count - 1];
}

static void add_declared_checks(Tally *tally) {
    const Program *program = tally->program;
    for (const Function *function = program->functions;
         function < program->functions + program->function_count; function++) {
        for (uint32_t i = 0; function->is_defined && i < function->edge_count; i++) {
            const Edge *edge = &function->edges[i];
            if (edge->failed_assertion)
                outcome_for(tally, edge->site, RULE_ASSERTION);
            for (uint32_t j = 0; j < edge->operation_count; j++)
                if (edge->operations[j].kind == OPERATION_CHECK)
                    outcome_for(tally, edge->operations[j].site, edge->operations[j].rule);
        }
    }
    for (uint32_t i = 0; i < program->dead_check_count; i++)
        outcome_for(tally, program->dead_checks[i].site, program->dead_checks[i].rule);
}

static void add_observations(Tally *tally, uint8_t part, const Context *context) {
    for (const Entry *entry = context->entries; entry < context->entries + context->entry_count; entry++) {
        if (entry->kind != ENTRY_CHECK)
            continue;
        Outcome *outcome = outcome_for(tally, entry->subject, entry->rule);
        Verdict verdict = entry->verdict;
        outcome->rung = entry->rung > outcome->rung ? entry->rung : outcome->rung;
        if (verdict != VERDICT_UNREACHABLE && verdict < outcome->best)
            outcome->best = verdict;
        bool is_from_outside = context->is_root && context->kind != CONTEXT_START && !entry->chain;
        if (!is_from_outside && verdict > outcome->worst_if_called)
            outcome->worst_if_called = verdict;
        if (verdict > outcome->worst) {
            outcome->worst = verdict;
            outcome->part = part;
            outcome->entry = entry;
            outcome->context = context;
        }
    }
}

enum { MAY_HOLD = 1, MAY_FAIL = 2 };

static void add_false_assumptions(Tally *tally, const Parts *parts) {
    const Program *program = tally->program;
    uint8_t *seen = ARENA_NEW(tally->arena, uint8_t, program->site_count);
    for (const Part *part = parts->items; part < parts->items + parts->count; part++) {
        for (size_t i = 0; i < part->contexts.count; i++) {
            const Context *context = part->contexts.items[i];
            for (const Entry *entry = context->entries; entry < context->entries + context->entry_count;
                 entry++)
                if (entry->kind == ENTRY_ASSUMPTION)
                    seen[entry->subject] |= entry->verdict == VERDICT_PROVED ? MAY_HOLD : MAY_FAIL;
        }
    }
    for (SiteId site = 0; site < program->site_count; site++)
        if (seen[site] == MAY_FAIL)
            VECTOR_PUSH(tally->arena, tally->outcomes,
                        (Outcome){.position = program->sites[site].position,
                                  .site = site,
                                  .rule = RULE_ASSERTION,
                                  .worst = VERDICT_WARNING,
                                  .best = VERDICT_WARNING,
                                  .worst_if_called = VERDICT_WARNING,
                                  .is_assumption = true});
}

// A check that fails in one call or iteration and not in another may fail.
Verdict outcome_verdict(const Outcome *outcome) {
    if (outcome->witness && outcome->worst == VERDICT_UNPROVED)
        return VERDICT_WARNING;
    return outcome->worst == VERDICT_ERROR && outcome->best != VERDICT_ERROR ? VERDICT_WARNING
                                                                             : outcome->worst;
}

int compare_check_places(Position a, Rule a_rule, Position b, Rule b_rule) {
    int order = a.file == b.file ? 0 : strcmp(a.file->path, b.file->path);
    uint32_t keys[][2] = {{a.line, b.line}, {a.column, b.column}, {a_rule, b_rule}};
    for (size_t i = 0; order == 0 && i < COUNT_OF(keys); i++)
        order = (keys[i][0] > keys[i][1]) - (keys[i][0] < keys[i][1]);
    return order;
}

static int compare_outcomes(const void *a, const void *b) {
    const Outcome *x = a, *y = b;
    int order = compare_check_places(x->position, x->rule, y->position, y->rule);
    return order ? order : (x->site > y->site) - (x->site < y->site);
}

// Sorting moves the outcomes, so those of each site are linked again.
static void sort_outcomes(Tally *tally) {
    if (tally->outcomes.count)
        qsort(tally->outcomes.items, tally->outcomes.count, sizeof(Outcome), compare_outcomes);
    memset(tally->first_at, 0, tally->program->site_count * sizeof *tally->first_at);
    for (uint32_t i = 0; i < tally->outcomes.count; i++) {
        Outcome *outcome = &tally->outcomes.items[i];
        if (!outcome->is_assumption) {
            outcome->next = tally->first_at[outcome->site];
            tally->first_at[outcome->site] = i + 1;
        }
    }
}

Tally tally_of_parts(const Parts *parts) {
    Arena *arena = parts->items->analyzer->world.arena;
    Tally tally = {.arena = arena,
                   .program = parts->program,
                   .first_at = ARENA_NEW(arena, uint32_t, parts->program->site_count)};
    add_declared_checks(&tally);
    for (size_t i = 0; i < parts->count; i++)
        for (size_t j = 0; j < parts->items[i].contexts.count; j++)
            add_observations(&tally, (uint8_t)i, parts->items[i].contexts.items[j]);
    add_false_assumptions(&tally, parts);
    sort_outcomes(&tally);
    return tally;
}
