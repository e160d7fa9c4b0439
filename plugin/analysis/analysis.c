#include "plugin/analysis/analysis.h"

#include "plugin/analysis/checks/findings.h"
#include "plugin/analysis/checks/invariants.h"
#include "plugin/analysis/ladder/ladder.h"
#include "plugin/analysis/library/library.h"

// By how long their objects live: the run, one context, one activation, one step.
typedef struct {
    Arena lasting, states, frames, scratch;
} Arenas;

static const Domain *choose_domain(Arena *arena, const AnalysisSettings *settings) {
    if (settings->domain)
        return domain_parse(arena, settings->domain);
    return domain_find(settings->effort == EFFORT_FAST ? "interval" : "octagon");
}

static void survey_program(Analyzer *analyzer, Arenas *arenas) {
    const Program *program = analyzer->program;
    bool calls_setjmp = false;
    analyzer->functions = ARENA_NEW(&arenas->lasting, FunctionInfo, program->function_count);
    for (FunctionId id = 0; id < program->function_count; id++) {
        if (program->functions[id].is_defined)
            analyzer->functions[id].survey =
                survey_function(&arenas->lasting, &program->functions[id], analyzer->settings->thresholds);
        calls_setjmp |= analyzer->functions[id].survey.calls_setjmp;
    }
    // Through longjmp, unknown code reaches any part of the program.
    analyzer->mentions = survey_mentions(&arenas->lasting, &arenas->scratch, program,
                                         !analyzer_has_entry(analyzer) || calls_setjmp);
}

static Results run(Arena *arena, Arenas *arenas, const Program *program, const AnalysisSettings *settings) {
    Analyzer *analyzer = ARENA_NEW(&arenas->lasting, Analyzer, 1);
    analyzer->program = analyzer->world.program = program;
    analyzer->settings = settings;
    analyzer->budget = budget_for(settings);
    analyzer->frames = &arenas->frames;
    analyzer->world.arena = analyzer->log.arena = analyzer->world.symbols.page_arena = &arenas->lasting;
    analyzer->domain = choose_domain(&arenas->lasting, settings);
    analyzer->observes_operands = settings->describes_checks;
    analyzer->give_up_at = UINT64_MAX;
    analyzer->world.symbols.space = (Workspace){analyzer->domain, &arenas->states, &arenas->scratch, 0};
    world_initialise(&analyzer->world);
    survey_program(analyzer, arenas);
    library_bind(analyzer);
    if (settings->invariants || settings->claims)
        analyzer->invariants = invariants_create(analyzer);
    ContextList contexts = roots_analyse(analyzer);
    if (settings->invariants)
        invariants_print(analyzer, contexts, settings->invariants);
    if (settings->claims)
        invariants_claim(arena, analyzer, contexts, settings->claims);
    ladder_climb(analyzer, contexts);
    return findings_collect(arena, analyzer, contexts);
}

static void destroy_arenas(Arenas *arenas) {
    arena_destroy(&arenas->lasting);
    arena_destroy(&arenas->states);
    arena_destroy(&arenas->frames);
    arena_destroy(&arenas->scratch);
}

Results analyse_program(Arena *arena, const Program *program, const AnalysisSettings *settings) {
    for (size_t i = 0; i < settings->entry_count; i++)
        if (!roots_find_entry(program, settings->entries[i]))
            return (Results){.failure =
                                 arena_format(arena, "the entry '%s' is not defined", settings->entries[i])};
    Arenas *arenas = ARENA_NEW(arena, Arenas, 1);
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    if (setjmp(out_of_memory)) {
        destroy_arenas(arenas);
        arena->out_of_memory = outer;
        longjmp(*outer, 1);
    }
    arena->out_of_memory = arenas->lasting.out_of_memory = arenas->states.out_of_memory =
        arenas->frames.out_of_memory = arenas->scratch.out_of_memory = &out_of_memory;
    Results results = run(arena, arenas, program, settings);
    arena->out_of_memory = outer;
    destroy_arenas(arenas);
    return results;
}
