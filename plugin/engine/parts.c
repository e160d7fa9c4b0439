#include "plugin/engine/parts.h"

#include "plugin/engine/calls/setup.h"
#include "plugin/engine/flow/invariants.h"
#include "plugin/program/stopwatch.h"
#include "plugin/support/parallel.h"

static void part_on_out_of_memory(Part *part, jmp_buf *out_of_memory) {
    part->lasting.out_of_memory = part->states.out_of_memory = part->frames.out_of_memory =
        part->scratch.out_of_memory = out_of_memory;
}

static void part_prepare(Part *part, const ProgramSurvey *survey, const Partition *partition,
                         uint32_t index) {
    const AnalysisSettings *settings = survey->settings;
    AnalyzerArenas arenas = {&part->lasting, &part->states, &part->frames, &part->scratch};
    Analyzer *analyzer = part->analyzer = analyzer_create(
        &arenas, survey, budget_for(settings, partition->sizes[index], partition->total_size));
    for (FunctionId id = 0; id < survey->program->function_count; id++)
        analyzer->functions[id].is_foreign = partition->part_of[id] != index;
    analyzer->recording.observes_operands = settings->describes_checks;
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
    Partition partition =
        partition_program(&parts->items->lasting, parts->program, parts->settings->entry_count > 0);
    ProgramSurvey survey =
        survey_program(&parts->items->lasting, &parts->items->scratch, parts->program, parts->settings);
    parts->count = partition.count;
    for (uint32_t i = 0; i < parts->count; i++)
        part_prepare(&parts->items[i], &survey, &partition, i);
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
