#include "plugin/findings/collect.h"

#include "plugin/findings/ranking.h"
#include "plugin/findings/wording/messages.h"
#include "plugin/findings/wording/remedies.h"
#include "plugin/findings/wording/values.h"
#include "plugin/findings/wording/witness.h"

enum { MOST_CALL_NOTES = 12 };

static CheckRole role_of(const Program *program, const Outcome *outcome) {
    const Operation *operation = program->sites[outcome->site].operation;
    if (outcome->is_assumption)
        return ROLE_ASSUMPTION;
    if (!operation || operation->kind != OPERATION_CHECK)
        return ROLE_OTHER;
    if (operation->variant == CHECK_ACCESS)
        return operation->text ? ROLE_LIBRARY_ACCESS : ROLE_ACCESS;
    return operation->variant == CHECK_INDEX ? ROLE_INDEX : ROLE_OTHER;
}

static Finding finding_without_words(const Program *program, const Outcome *outcome) {
    Verdict verdict = outcome_verdict(outcome);
    return (Finding){.rule = outcome->rule,
                     .verdict = verdict,
                     .rung = outcome->rung,
                     .position = outcome->position,
                     .function = program->functions[program->sites[outcome->site].function].name,
                     .message = "",
                     .draft = {.site = outcome->site,
                               .role = role_of(program, outcome),
                               .is_from_root = verdict > VERDICT_UNPROVED &&
                                               outcome->worst_if_called <= VERDICT_UNPROVED}};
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

// `operands` is by site; NULL unless checks are described.
static Finding finding_for(Arena *arena, const Analyzer *analyzer, Observation *const *operands,
                           const Outcome *outcome) {
    const Program *program = analyzer->program;
    Finding finding = finding_without_words(program, outcome);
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
    weigh_alarm(arena, program, outcome->entry->data, &finding);
    if (outcome->witness)
        witness_describe(arena, program, outcome->witness, &finding);
    return finding;
}

// NULL if nothing kept the function from being analysed in full.
static const char *limit_of(Arena *arena, const Parts *parts, FunctionId function) {
    const char *name = parts->program->functions[function].name;
    bool is_coarse = false;
    for (size_t i = 0; i < parts->count; i++) {
        const FunctionInfo *info = &parts->items[i].analyzer->functions[function];
        if (info->failure.condition)
            return arena_format(arena, "'%s' was %s because of an %s", name,
                                info->is_abandoned ? "not analysed" : "analysed coarsely",
                                assertion_describe(arena, info->failure));
        is_coarse |= info->is_coarse;
    }
    return is_coarse ? arena_format(arena, "'%s' was analysed coarsely because a budget ran out", name)
                     : NULL;
}

static void add_limits(Arena *arena, const Parts *parts, Results *results) {
    NoteList limits = {0};
    for (FunctionId id = 0; id < parts->program->function_count; id++) {
        const Function *function = &parts->program->functions[id];
        const char *limit = limit_of(arena, parts, id);
        if (limit)
            VECTOR_PUSH(arena, limits,
                        (Note){NOTE_VALUE, parts->program->sites[function->site].position, limit});
    }
    results->limits = limits.items;
    results->limit_count = limits.count;
}

static bool has_run(const Parts *parts, FunctionId function) {
    for (size_t i = 0; i < parts->count; i++) {
        const FunctionInfo *info = &parts->items[i].analyzer->functions[function];
        if (info->context_count || info->work_inline)
            return true;
    }
    return false;
}

static void add_unreached(Arena *arena, const Parts *parts, Results *results) {
    const Program *program = parts->program;
    NoteList unreached = {0};
    for (FunctionId id = 0; id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        if (function->is_defined && !function->is_inline_copy && function->operation_count &&
            !has_run(parts, id))
            VECTOR_PUSH(arena, unreached,
                        (Note){NOTE_VALUE, program->sites[function->site].position, function->name});
    }
    results->unreached = unreached.items;
    results->unreached_count = unreached.count;
}

Results findings_collect(Arena *arena, const Parts *parts, const Tally *tally) {
    Observation **operands[MOST_PARTS] = {0};
    for (size_t i = 0; parts->settings->describes_checks && i < parts->count; i++)
        operands[i] = operands_hull(parts->items[i].analyzer, parts->items[i].contexts);
    Finding *findings = ARENA_NEW(arena, Finding, tally->outcomes.count);
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        const Outcome *outcome = &tally->outcomes.items[i];
        findings[i] =
            outcome_verdict(outcome) >= parts->settings->least_listed
                ? finding_for(arena, parts->items[outcome->part].analyzer, operands[outcome->part], outcome)
                : finding_without_words(parts->program, outcome);
    }
    Results results = {.findings = findings, .finding_count = tally->outcomes.count};
    for (FunctionId id = 0; id < parts->program->function_count; id++)
        results.operation_count += parts->program->functions[id].operation_count;
    add_limits(arena, parts, &results);
    add_unreached(arena, parts, &results);
    return results;
}
