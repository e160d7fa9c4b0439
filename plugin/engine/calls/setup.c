#include "plugin/engine/calls/setup.h"

#include "plugin/engine/calls/calls.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/library/library.h"

ProgramSurvey survey_program(Arena *arena, Arena *scratch, const Program *program,
                             const AnalysisSettings *settings) {
    ProgramSurvey survey = {program, settings, ARENA_NEW(arena, Survey, program->function_count), {0}};
    bool calls_setjmp = false;
    for (FunctionId id = 0; id < program->function_count; id++) {
        if (program->functions[id].is_defined)
            survey.surveys[id] = survey_function(arena, &program->functions[id], settings->thresholds);
        calls_setjmp |= survey.surveys[id].calls_setjmp;
    }
    survey_call_paths(scratch, program, survey.surveys);
    // Through longjmp, unknown code reaches any part of the program.
    survey.mentions = survey_mentions(arena, scratch, program, !settings->entry_count || calls_setjmp);
    return survey;
}

static const Domain *choose_domain(Arena *arena, const AnalysisSettings *settings) {
    if (settings->domain)
        return domain_parse(arena, settings->domain);
    return domain_find(settings->effort == EFFORT_FAST ? "interval" : "octagon");
}

Analyzer *analyzer_create(const AnalyzerArenas *arenas, const ProgramSurvey *survey, Budget budget) {
    Arena *arena = arenas->lasting;
    Analyzer *analyzer = ARENA_NEW(arena, Analyzer, 1);
    analyzer->program = analyzer->world.program = survey->program;
    analyzer->settings = survey->settings;
    analyzer->budget = budget;
    analyzer->frames = arenas->frames;
    analyzer->world.arena = analyzer->log.arena = analyzer->world.symbols.page_arena = arena;
    analyzer->domain = choose_domain(arena, survey->settings);
    analyzer->retry.give_up_at = UINT64_MAX;
    analyzer->world.symbols.space = (Workspace){analyzer->domain, arenas->states, arenas->scratch, 0, NULL};
    analyzer->world.symbols.assertions = assertions_create(arena);
    run_enter(analyzer, arena_copy(arena, &(ContextRun){.domain = analyzer->domain}, sizeof(ContextRun)));
    analyzer->run_call = call_run;
    analyzer->mentions = survey->mentions;
    analyzer->functions = ARENA_NEW(arena, FunctionInfo, survey->program->function_count);
    for (FunctionId id = 0; id < survey->program->function_count; id++)
        analyzer->functions[id].survey = survey->surveys[id];
    world_initialise(&analyzer->world);
    library_bind(analyzer);
    return analyzer;
}
