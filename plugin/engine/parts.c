#include "plugin/engine/parts.h"

#include "plugin/engine/calls/calls.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/flow/invariants.h"
#include "plugin/engine/library/library.h"
#include "plugin/program/stopwatch.h"
#include "plugin/support/parallel.h"

// What is worked out once for all parts.
typedef struct {
    const Program *program;
    const AnalysisSettings *settings;
    Partition partition;
    Survey *surveys; // by function
    Mentions mentions;
} Plan;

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

static void part_on_out_of_memory(Part *part, jmp_buf *out_of_memory) {
    part->lasting.out_of_memory = part->states.out_of_memory = part->frames.out_of_memory =
        part->scratch.out_of_memory = out_of_memory;
}

static const Domain *choose_domain(Arena *arena, const AnalysisSettings *settings) {
    if (settings->domain)
        return domain_parse(arena, settings->domain);
    return domain_find(settings->effort == EFFORT_FAST ? "interval" : "octagon");
}

// Not for threads, since looking up a contract may change the contracts.
static void part_prepare(Part *part, const Plan *plan, uint32_t index) {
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

void parts_on_out_of_memory(Parts *parts, jmp_buf *out_of_memory) {
    for (size_t i = 0; i < MOST_PARTS; i++)
        part_on_out_of_memory(&parts->items[i], out_of_memory);
}

typedef struct {
    Part *parts;
    void (*step)(Part *part);
} PartJob;

static void run_step(void *context, size_t index) {
    const PartJob *job = context;
    Part *part = &job->parts[index];
    jmp_buf out_of_memory;
    part_on_out_of_memory(part, &out_of_memory);
    if (setjmp(out_of_memory))
        part->is_out_of_memory = true;
    else
        job->step(part);
    part_on_out_of_memory(part, NULL);
    // So that the next part can use the memory.
    arena_trim(&part->states);
    arena_trim(&part->frames);
}

void parts_run(Arena *arena, Parts *parts, void (*step)(Part *part)) {
    run_in_parallel(arena, parts->count, parts->settings->threads, run_step, &(PartJob){parts->items, step});
    parts_on_out_of_memory(parts, arena->out_of_memory);
    for (size_t i = 0; i < parts->count; i++)
        if (parts->items[i].is_out_of_memory)
            longjmp(*arena->out_of_memory, 1);
}

static void judge_part(Part *part) {
    part->contexts = roots_analyse(part->analyzer);
}

void parts_judge(Arena *arena, Parts *parts) {
    stopwatch_enter_rung(parts->settings->stopwatch, RUNG_BASE);
    Plan plan = make_plan(&parts->items->lasting, &parts->items->scratch, parts->program, parts->settings);
    parts->count = plan.partition.count;
    for (uint32_t i = 0; i < parts->count; i++)
        part_prepare(&parts->items[i], &plan, i);
    parts_run(arena, parts, judge_part);
}

static void part_destroy(Part *part) {
    if (part->analyzer)
        workspace_close(&part->analyzer->world.symbols.space);
    arena_destroy(&part->lasting);
    arena_destroy(&part->states);
    arena_destroy(&part->frames);
    arena_destroy(&part->scratch);
}

void parts_destroy(Parts *parts) {
    for (size_t i = 0; i < MOST_PARTS; i++)
        part_destroy(&parts->items[i]);
}
