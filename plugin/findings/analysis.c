#include "plugin/findings/analysis.h"

#include "plugin/findings/amend.h"
#include "plugin/findings/collect.h"
#include "plugin/findings/conclude.h"
#include "plugin/findings/wording/invariants.h"
#include "plugin/program/stopwatch.h"
#include "plugin/refine/refine.h"

static void add_claims(Arena *arena, const Parts *parts, const Tally *tally, Claims *claims) {
    for (size_t i = 0; i < parts->count; i++)
        invariants_claim(arena, parts->items[i].analyzer, parts->items[i].contexts, claims);
    for (size_t i = 0; i < tally->outcomes.count; i++) {
        const Outcome *outcome = &tally->outcomes.items[i];
        if (!outcome->is_assumption)
            VECTOR_PUSH(arena, claims->checks,
                        (CheckClaim){outcome->site, outcome->rule, outcome_verdict(outcome), NULL});
    }
}

static Results explain_verdicts(Arena *arena, const Parts *parts, const Tally *tally) {
    const AnalysisSettings *settings = parts->settings;
    stopwatch_enter(settings->stopwatch, PHASE_REPORTING);
    for (size_t i = 0; settings->invariants && i < parts->count; i++)
        invariants_print(parts->items[i].analyzer, parts->items[i].contexts, settings->invariants);
    if (settings->claims)
        add_claims(arena, parts, tally, settings->claims);
    return findings_collect(arena, parts, tally);
}

// An assertion that fails outside any function's run jumps as if memory had run out. This tells the two
// apart.
static FailedAssertion fatal_assertion(const Parts *parts) {
    for (const Part *part = parts->items; part < parts->items + MOST_PARTS; part++)
        if (part->analyzer && part->analyzer->world.symbols.assertions.failure.condition)
            return part->analyzer->world.symbols.assertions.failure;
    return (FailedAssertion){0};
}

static Results run_steps(Arena *arena, Parts *parts) {
    parts_judge(arena, parts);
    Tally tally = refine_verdicts(arena, parts);
    return explain_verdicts(arena, parts, &tally);
}

static Results make_draft(Arena *arena, const Program *program, const AnalysisSettings *settings) {
    for (size_t i = 0; i < settings->entry_count; i++)
        if (!roots_find_entry(program, settings->entries[i]))
            return (Results){.failure =
                                 arena_format(arena, "the entry '%s' is not defined", settings->entries[i])};
    Parts *parts = ARENA_NEW(arena, Parts, 1);
    parts->program = program;
    parts->settings = settings;
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    if (setjmp(out_of_memory)) {
        FailedAssertion failure = fatal_assertion(parts);
        parts_destroy(parts);
        arena->out_of_memory = outer;
        if (failure.condition)
            return (Results){.failure = assertion_describe(arena, failure)};
        longjmp(*outer, 1);
    }
    arena->out_of_memory = &out_of_memory;
    parts_on_out_of_memory(parts, &out_of_memory);
    Results results = run_steps(arena, parts);
    arena->out_of_memory = outer;
    parts_destroy(parts);
    return results;
}

static void amend_by_interfaces(Arena *arena, const Program *program, const AnalysisSettings *settings,
                                Results *draft) {
    if (!allows_interfaces(settings) || !has_work_for_interfaces(settings, draft) ||
        !knows_source_types(program))
        return;
    stopwatch_enter_rung(settings->stopwatch, RUNG_INTERFACES);
    InferenceInput input = input_of_draft(arena, program, settings, draft);
    Inference inference = infer_interfaces(arena, &input, 1);
    stopwatch_enter(settings->stopwatch, PHASE_REPORTING);
    if (inference.failure) {
        *draft = (Results){.failure = inference.failure};
        return;
    }
    amend_draft(arena, &input, inference.files, draft);
    set_interfaces(arena, &inference, draft);
    if (settings->claims)
        settings->claims->interfaces = inference.in_use;
}

// The last step, writing, is the host's.
Results analyse_program(Arena *arena, const Program *program, const AnalysisSettings *settings) {
    Results results = make_draft(arena, program, settings);
    if (results.failure || settings->leaves_draft)
        return results;
    amend_by_interfaces(arena, program, settings, &results);
    conclude_draft(arena, settings->least_listed, &results);
    return results;
}
