#include "plugin/refine/part.h"

#include "plugin/engine/calls/calls.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/flow/invariants.h"
#include "plugin/engine/library/library.h"
#include "plugin/program/stopwatch.h"
#include "plugin/refine/ladder/ladder.h"

void part_on_out_of_memory(Part *part, jmp_buf *out_of_memory) {
    part->lasting.out_of_memory = part->states.out_of_memory = part->frames.out_of_memory =
        part->scratch.out_of_memory = out_of_memory;
}

static const Domain *choose_domain(Arena *arena, const AnalysisSettings *settings) {
    if (settings->domain)
        return domain_parse(arena, settings->domain);
    return domain_find(settings->effort == EFFORT_FAST ? "interval" : "octagon");
}

void part_prepare(Part *part, const Plan *plan, uint32_t index) {
    const AnalysisSettings *settings = plan->settings;
    Analyzer *analyzer = part->analyzer = ARENA_NEW(&part->lasting, Analyzer, 1);
    analyzer->program = analyzer->world.program = plan->program;
    analyzer->settings = settings;
    analyzer->budget = budget_for(settings, plan->partition.sizes[index], plan->partition.total_size);
    analyzer->frames = &part->frames;
    analyzer->world.arena = analyzer->log.arena = analyzer->world.symbols.page_arena = &part->lasting;
    analyzer->domain = choose_domain(&part->lasting, settings);
    analyzer->recording.observes_operands = settings->describes_checks;
    analyzer->retry.give_up_at = UINT64_MAX;
    analyzer->world.symbols.space = (Workspace){analyzer->domain, &part->states, &part->scratch, 0, NULL};
    analyzer->world.symbols.assertions = assertions_create(&part->lasting);
    run_enter(analyzer,
              arena_copy(&part->lasting, &(ContextRun){.domain = analyzer->domain}, sizeof(ContextRun)));
    analyzer->run_call = call_run;
    analyzer->mentions = plan->mentions;
    analyzer->functions = ARENA_NEW(&part->lasting, FunctionInfo, plan->program->function_count);
    for (FunctionId id = 0; id < plan->program->function_count; id++)
        analyzer->functions[id] =
            (FunctionInfo){.survey = plan->surveys[id], .is_foreign = plan->partition.part_of[id] != index};
    world_initialise(&analyzer->world);
    library_bind(analyzer);
    if (settings->invariants || settings->claims || settings_use_solver(settings))
        analyzer->recording.invariants = invariants_create(analyzer);
}

static void analyse(Part *part) {
    stopwatch_enter_rung(part->analyzer->settings->stopwatch, RUNG_BASE);
    part->contexts = roots_analyse(part->analyzer);
    ladder_climb(part->analyzer, part->contexts);
    // They hold nothing now, and the next part can use the memory.
    arena_destroy(&part->states);
    arena_destroy(&part->frames);
}

void part_analyse(Part *part) {
    jmp_buf out_of_memory;
    part_on_out_of_memory(part, &out_of_memory);
    if (setjmp(out_of_memory))
        part->is_out_of_memory = true;
    else
        analyse(part);
    part_on_out_of_memory(part, NULL);
}

void part_destroy(Part *part) {
    if (part->analyzer)
        workspace_close(&part->analyzer->world.symbols.space);
    arena_destroy(&part->lasting);
    arena_destroy(&part->states);
    arena_destroy(&part->frames);
    arena_destroy(&part->scratch);
}
