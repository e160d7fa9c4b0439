#include "plugin/findings/collect.h"

#include "plugin/findings/wording/messages.h"
#include "plugin/findings/wording/remedies.h"
#include "plugin/findings/wording/values.h"
#include "plugin/findings/wording/witness.h"
#include "plugin/refine/deep.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CALL_NOTES = 12 };

// One rule at one site.
typedef struct {
    Position position;
    SiteId site;
    Rule rule;
    Verdict worst, best;
    uint8_t rung;       // the highest that any context needed
    uint8_t part;       // that has `entry`
    uint32_t next;      // at the same site, from 1
    const Entry *entry; // that has the worst verdict
    const Context *context;
    const Witness *witness; // or NULL
    bool is_assumption;     // an `ai_assume` that never holds, which is no check
} Outcome;

typedef struct {
    const Part *parts;
    size_t part_count;
    Analyzer *analyzer; // of the first part, for what all have in common
    VECTOR(Outcome) outcomes;
    uint32_t *first_at;                 // by site, from 1
    Observation **operands[MOST_PARTS]; // by site; NULL unless checks are described
} Tally;

static Outcome *outcome_for(Tally *tally, SiteId site, Rule rule) {
    Outcome *known = tally->outcomes.items;
    for (uint32_t i = tally->first_at[site]; known && i; i = known[i - 1].next)
        if (known[i - 1].rule == rule)
            return &known[i - 1];
    VECTOR_PUSH(tally->analyzer->world.arena, tally->outcomes,
                (Outcome){.position = tally->analyzer->program->sites[site].position,
                          .site = site,
                          .rule = rule,
                          .worst = VERDICT_UNREACHABLE,
                          .best = VERDICT_ERROR,
                          .next = tally->first_at[site]});
    tally->first_at[site] = (uint32_t)tally->outcomes.count;
    return &tally->outcomes.items[tally->outcomes.count - 1];
}

static void add_declared_checks(Tally *tally) {
    const Program *program = tally->analyzer->program;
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
        if (verdict > outcome->worst) {
            outcome->worst = verdict;
            outcome->part = part;
            outcome->entry = entry;
            outcome->context = context;
        }
    }
}

enum { MAY_HOLD = 1, MAY_FAIL = 2 };

static void add_false_assumptions(Tally *tally) {
    const Program *program = tally->analyzer->program;
    uint8_t *seen = ARENA_NEW(tally->analyzer->world.arena, uint8_t, program->site_count);
    for (const Part *part = tally->parts; part < tally->parts + tally->part_count; part++) {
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
            VECTOR_PUSH(tally->analyzer->world.arena, tally->outcomes,
                        (Outcome){.position = program->sites[site].position,
                                  .site = site,
                                  .rule = RULE_ASSERTION,
                                  .worst = VERDICT_WARNING,
                                  .best = VERDICT_WARNING,
                                  .is_assumption = true});
}

// A check that fails in one call or iteration and not in another may fail.
static Verdict verdict_of_outcome(const Outcome *outcome) {
    if (outcome->witness && outcome->worst == VERDICT_UNPROVED)
        return VERDICT_WARNING;
    return outcome->worst == VERDICT_ERROR && outcome->best != VERDICT_ERROR ? VERDICT_WARNING
                                                                             : outcome->worst;
}

static int compare_places(const Outcome *a, const Outcome *b) {
    int order =
        a->position.file == b->position.file ? 0 : strcmp(a->position.file->path, b->position.file->path);
    uint32_t keys[][2] = {
        {a->position.line, b->position.line}, {a->position.column, b->position.column}, {a->rule, b->rule}};
    for (size_t i = 0; order == 0 && i < COUNT_OF(keys); i++)
        order = (keys[i][0] > keys[i][1]) - (keys[i][0] < keys[i][1]);
    return order;
}

static int compare_outcomes(const void *a, const void *b) {
    const Outcome *x = a, *y = b;
    int order = compare_places(x, y);
    return order ? order : (x->site > y->site) - (x->site < y->site);
}

static void sort_outcomes(Tally *tally) {
    if (tally->outcomes.count)
        qsort(tally->outcomes.items, tally->outcomes.count, sizeof(Outcome), compare_outcomes);
}

static bool is_check_of_kind(const Program *program, const Outcome *outcome, CheckKind kind) {
    const Operation *operation = program->sites[outcome->site].operation;
    return operation && operation->kind == OPERATION_CHECK && operation->variant == kind;
}

// The access through an index repeats the index's check, as the write of `*p += 1` repeats the read's.
// Where positions are not known, nothing shows that two checks belong together.
static bool repeats(const Program *program, const Outcome *access, const Outcome *other) {
    return access->position.line && access->position.column &&
           is_check_of_kind(program, access, CHECK_ACCESS) && !program->sites[access->site].operation->text &&
           verdict_of_outcome(other) >= verdict_of_outcome(access) && (other->witness || !access->witness) &&
           (is_check_of_kind(program, other, CHECK_INDEX) ||
            (other < access && is_check_of_kind(program, other, CHECK_ACCESS)));
}

static bool is_repetition(const Tally *tally, size_t index) {
    enum { NEIGHBOURS = 8 };
    const Outcome *outcomes = tally->outcomes.items;
    for (size_t i = index > NEIGHBOURS ? index - NEIGHBOURS : 0;
         i <= index + NEIGHBOURS && i < tally->outcomes.count; i++)
        if (i != index && compare_places(&outcomes[i], &outcomes[index]) == 0 &&
            repeats(tally->analyzer->program, &outcomes[index], &outcomes[i]))
            return true;
    return false;
}

typedef VECTOR(Note) NoteList;

static void add_call_note(Arena *arena, const Program *program, NoteList *notes, SiteId site,
                          const Function **callee) {
    if (notes->count < MOST_CALL_NOTES)
        VECTOR_PUSH(arena, *notes,
                    (Note){NOTE_CALL, program->sites[site].position,
                           arena_format(arena, "in this call of '%s'", (*callee)->name)});
    *callee = &program->functions[program->sites[site].function];
}

static void add_call_notes(Arena *arena, const Program *program, NoteList *notes, const Outcome *outcome) {
    const Function *callee = &program->functions[program->sites[outcome->site].function];
    const Entry *entry = outcome->entry;
    for (const Context *context = outcome->context; entry && notes->count < MOST_CALL_NOTES;
         context = context->caller) {
        for (const CallChain *chain = entry->chain; chain; chain = chain->caller)
            add_call_note(arena, program, notes, chain->site, &callee);
        entry = context->call;
        if (entry)
            add_call_note(arena, program, notes, entry->subject, &callee);
    }
}

static Finding finding_for(Arena *arena, const Tally *tally, const Outcome *outcome) {
    const Analyzer *analyzer = tally->parts[outcome->part].analyzer;
    Observation *const *operands = tally->operands[outcome->part];
    const Program *program = analyzer->program;
    Finding finding = {.rule = outcome->rule,
                       .verdict = verdict_of_outcome(outcome),
                       .rung = outcome->rung,
                       .position = outcome->position,
                       .function = program->functions[program->sites[outcome->site].function].name};
    if (outcome->is_assumption) {
        finding.message = "this 'ai_assume' can never hold, so what follows it counts as unreachable";
        return finding;
    }
    if (operands && finding.verdict != VERDICT_UNREACHABLE)
        finding.values = describe_values(arena, &analyzer->world, operands, outcome->site);
    if (operands && finding.verdict > VERDICT_PROVED)
        finding.remedy =
            describe_remedy(arena, analyzer, outcome->site, finding.verdict, outcome->entry->data);
    if (finding.verdict <= VERDICT_PROVED) {
        finding.message = explain_success(finding.rule, finding.verdict);
        return finding;
    }
    Explanation explanation =
        explain_alarm(arena, &analyzer->world, outcome->site, finding.verdict, outcome->entry->data);
    NoteList notes = {0};
    if (explanation.note.message)
        VECTOR_PUSH(arena, notes, explanation.note);
    add_call_notes(arena, program, &notes, outcome);
    finding.message = explanation.message;
    finding.notes = notes.items;
    finding.note_count = notes.count;
    if (outcome->witness)
        witness_describe(arena, program, outcome->witness, &finding);
    return finding;
}

// NULL if nothing kept the function from being analysed in full.
static const char *limit_of(Arena *arena, const Tally *tally, FunctionId function) {
    const char *name = tally->analyzer->program->functions[function].name;
    bool is_coarse = false;
    for (size_t i = 0; i < tally->part_count; i++) {
        const FunctionInfo *info = &tally->parts[i].analyzer->functions[function];
        if (info->failure.condition)
            return arena_format(arena, "'%s' was %s because of an %s", name,
                                info->is_abandoned ? "not analysed" : "analysed coarsely",
                                assertion_describe(arena, info->failure));
        is_coarse |= info->is_coarse;
    }
    return is_coarse ? arena_format(arena, "'%s' was analysed coarsely because a budget ran out", name)
                     : NULL;
}

static void add_limits(Arena *arena, const Tally *tally, Results *results) {
    const Analyzer *analyzer = tally->analyzer;
    NoteList limits = {0};
    for (FunctionId id = 0; id < analyzer->program->function_count; id++) {
        const Function *function = &analyzer->program->functions[id];
        const char *limit = limit_of(arena, tally, id);
        if (limit)
            VECTOR_PUSH(arena, limits,
                        (Note){NOTE_VALUE, analyzer->program->sites[function->site].position, limit});
    }
    results->limits = limits.items;
    results->limit_count = limits.count;
}

static bool has_run(const Tally *tally, FunctionId function) {
    for (size_t i = 0; i < tally->part_count; i++) {
        const FunctionInfo *info = &tally->parts[i].analyzer->functions[function];
        if (info->context_count || info->work_inline)
            return true;
    }
    return false;
}

static void add_unreached(Arena *arena, const Tally *tally, Results *results) {
    const Program *program = tally->analyzer->program;
    NoteList unreached = {0};
    for (FunctionId id = 0; id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        if (function->is_defined && !function->is_inline_copy && function->operation_count &&
            !has_run(tally, id))
            VECTOR_PUSH(arena, unreached,
                        (Note){NOTE_VALUE, program->sites[function->site].position, function->name});
    }
    results->unreached = unreached.items;
    results->unreached_count = unreached.count;
}

static void add_claims(Arena *arena, const Tally *tally, Claims *claims) {
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        const Outcome *outcome = &tally->outcomes.items[i];
        VECTOR_PUSH(arena, claims->checks,
                    (CheckClaim){outcome->site, outcome->rule, verdict_of_outcome(outcome)});
    }
}

static void add_part(Tally *tally, uint8_t index) {
    const Part *part = &tally->parts[index];
    for (size_t i = 0; i < part->contexts.count; i++)
        add_observations(tally, index, part->contexts.items[i]);
    if (part->analyzer->settings->describes_checks)
        tally->operands[index] = operands_hull(part->analyzer, part->contexts);
}

static void settle_with_solver(Tally *tally) {
    Settlement *checks = ARENA_NEW(tally->analyzer->world.arena, Settlement, tally->outcomes.count);
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        const Outcome *outcome = &tally->outcomes.items[i];
        checks[i] =
            (Settlement){outcome->site, outcome->rule, verdict_of_outcome(outcome), outcome->rung, NULL};
    }
    deep_settle(tally->parts, tally->part_count, checks, tally->outcomes.count);
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        Outcome *outcome = &tally->outcomes.items[i];
        outcome->witness = checks[i].witness;
        outcome->rung = (uint8_t)checks[i].rung;
        if (checks[i].verdict == VERDICT_PROVED)
            outcome->worst = VERDICT_PROVED;
    }
}

Results findings_collect(Arena *arena, const Part *parts, size_t part_count) {
    Analyzer *analyzer = parts->analyzer;
    Tally tally = {.parts = parts,
                   .part_count = part_count,
                   .analyzer = analyzer,
                   .first_at = ARENA_NEW(analyzer->world.arena, uint32_t, analyzer->program->site_count)};
    add_declared_checks(&tally);
    for (size_t i = 0; i < part_count; i++)
        add_part(&tally, (uint8_t)i);
    sort_outcomes(&tally);
    if (settings_use_solver(analyzer->settings))
        settle_with_solver(&tally);
    if (analyzer->settings->claims)
        add_claims(arena, &tally, analyzer->settings->claims);
    add_false_assumptions(&tally);
    sort_outcomes(&tally);
    Results results = {0};
    VECTOR(Finding) findings = {0};
    for (size_t i = 0; i < tally.outcomes.count; i++) {
        Verdict verdict = verdict_of_outcome(&tally.outcomes.items[i]);
        if (is_repetition(&tally, i))
            continue;
        results.counts[verdict]++;
        if (verdict >= analyzer->settings->least_listed)
            VECTOR_PUSH(arena, findings, finding_for(arena, &tally, &tally.outcomes.items[i]));
    }
    results.findings = findings.items;
    results.finding_count = findings.count;
    add_limits(arena, &tally, &results);
    add_unreached(arena, &tally, &results);
    return results;
}
