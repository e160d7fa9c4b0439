#include "plugin/findings/analysis.h"

#include "plugin/engine/flow/invariants.h"
#include "plugin/findings/collect.h"
#include "plugin/program/stopwatch.h"
#include "plugin/support/parallel.h"

static Plan make_plan(Arena *arena, Arena *scratch, const Program *program,
                      const AnalysisSettings *settings) {
    Plan plan = {.program = program,
                 .settings = settings,
                 .partition = partition_program(arena, program, settings->entry_count > 0),
                 .surveys = ARENA_NEW(arena, Survey, program->function_count)};
    bool calls_setjmp = false;
    for (FunctionId id = 0; id < program->function_count; id++) {
        if (program->functions[id].is_defined)
            plan.surveys[id] = survey_function(arena, &program->functions[id], settings->thresholds);
        calls_setjmp |= plan.surveys[id].calls_setjmp;
    }
    survey_call_paths(scratch, program, plan.surveys);
    // Through longjmp, unknown code reaches any part of the program.
    plan.mentions = survey_mentions(arena, scratch, program, !settings->entry_count || calls_setjmp);
    return plan;
}

static void analyse_part_at(void *parts, size_t index) {
    part_analyse(&((Part *)parts)[index]);
}

static Results run(Arena *arena, Part *parts, const Program *program, const AnalysisSettings *settings) {
    stopwatch_enter_rung(settings->stopwatch, RUNG_BASE);
    Plan plan = make_plan(&parts->lasting, &parts->scratch, program, settings);
    for (uint32_t i = 0; i < plan.partition.count; i++)
        part_prepare(&parts[i], &plan, i);
    run_in_parallel(arena, plan.partition.count, settings->threads, analyse_part_at, parts);
    stopwatch_enter(settings->stopwatch, PHASE_REPORTING);
    for (Part *part = parts; part < parts + plan.partition.count; part++) {
        if (part->is_out_of_memory)
            longjmp(*arena->out_of_memory, 1);
        part_on_out_of_memory(part, arena->out_of_memory);
        if (settings->invariants)
            invariants_print(part->analyzer, part->contexts, settings->invariants);
        if (settings->claims)
            invariants_claim(arena, part->analyzer, part->contexts, settings->claims);
    }
    return findings_collect(arena, parts, plan.partition.count);
}

// One that no function could be blamed for takes the same way out as a lack of memory.
static FailedAssertion fatal_assertion(const Part *parts) {
    for (const Part *part = parts; part < parts + MOST_PARTS; part++)
        if (part->analyzer && part->analyzer->world.symbols.assertions.failure.condition)
            return part->analyzer->world.symbols.assertions.failure;
    return (FailedAssertion){0};
}

static void destroy_parts(Part *parts) {
    for (size_t i = 0; i < MOST_PARTS; i++)
        part_destroy(&parts[i]);
}

Results analyse_program(Arena *arena, const Program *program, const AnalysisSettings *settings) {
    for (size_t i = 0; i < settings->entry_count; i++)
        if (!roots_find_entry(program, settings->entries[i]))
            return (Results){.failure =
                                 arena_format(arena, "the entry '%s' is not defined", settings->entries[i])};
    Part *parts = ARENA_NEW(arena, Part, MOST_PARTS);
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    if (setjmp(out_of_memory)) {
        FailedAssertion failure = fatal_assertion(parts);
        destroy_parts(parts);
        arena->out_of_memory = outer;
        if (failure.condition)
            return (Results){.failure = assertion_describe(arena, failure)};
        longjmp(*outer, 1);
    }
    arena->out_of_memory = &out_of_memory;
    for (size_t i = 0; i < MOST_PARTS; i++)
        part_on_out_of_memory(&parts[i], &out_of_memory);
    Results results = run(arena, parts, program, settings);
    arena->out_of_memory = outer;
    destroy_parts(parts);
    return results;
}
