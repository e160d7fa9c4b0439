#include "plugin/engine/interfaces/inference.h"

#include "plugin/engine/interfaces/conclude.h"
#include "plugin/engine/interfaces/revise.h"
#include "plugin/engine/interfaces/stated.h"
#include "plugin/engine/interfaces/survey/callees.h"
#include "plugin/engine/interfaces/survey/conduct.h"
#include "plugin/engine/interfaces/survey/hints.h"
#include "plugin/engine/interfaces/survey/proposals.h"
#include "plugin/engine/interfaces/survey/routines.h"
#include "plugin/engine/interfaces/survey/zeroed.h"

// After this many, nothing new is guessed, and the rounds go on only while conjectures break.
enum { GUESSING_ROUNDS = 16 };

typedef struct {
    Arena states, frames, scratch;
} WorkArenas;

static void survey(Arena *scratch, Model *model) {
    survey_callees(scratch, model);
    survey_conduct(scratch, model);
    conduct_close(model);
    survey_hints(scratch, model);
    conduct_close(model);
    survey_zeroed(scratch, model);
}

// Each run rests only on conjectures that are alive, and keeps all of those that concern it.
static void run_until_stable(Model *model, const AnalyzerArenas *arenas) {
    for (unsigned round = 0, runs = 1; runs > 0; round++) {
        runs = 0;
        model->is_guessing &= round < GUESSING_ROUNDS;
        for (size_t i = 0; i < model->order.count; i++) {
            Routine *routine = model->order.items[i];
            for (; routine->is_scheduled; runs++) {
                routine->is_scheduled = false;
                routine_run(model, arenas, routine, revise_by_report);
            }
        }
    }
}

static Inference infer(Arena *arena, WorkArenas *work, const InferenceInput *inputs, size_t count) {
    Model *model = ARENA_NEW(arena, Model, 1);
    const AnalysisSettings *settings = inputs->settings;
    model->arena = arena;
    model->is_guessing =
        settings->interfaces == INTERFACES_INFER && !settings->entry_count && settings->effort != EFFORT_FAST;
    model_build(model, inputs, count);
    survey(&work->scratch, model);
    const char *failure = adopt_stated(model);
    if (failure)
        return (Inference){.files = ARENA_NEW(arena, FileAmendments, count), .failure = failure};
    if (!model->is_guessing && !has_stated(model))
        return (Inference){.files = ARENA_NEW(arena, FileAmendments, count)};
    propose_all(model);
    run_until_stable(model, &(AnalyzerArenas){arena, &work->states, &work->frames, &work->scratch});
    return conclude(model);
}

static void destroy_arenas(WorkArenas *work) {
    arena_destroy(&work->states);
    arena_destroy(&work->frames);
    arena_destroy(&work->scratch);
}

Inference infer_interfaces(Arena *arena, const InferenceInput *inputs, size_t count) {
    WorkArenas *work = ARENA_NEW(arena, WorkArenas, 1);
    jmp_buf out_of_memory, *outer = arena->out_of_memory;
    if (setjmp(out_of_memory)) {
        destroy_arenas(work);
        arena->out_of_memory = outer;
        longjmp(*outer, 1);
    }
    arena->out_of_memory = work->states.out_of_memory = work->frames.out_of_memory =
        work->scratch.out_of_memory = &out_of_memory;
    Inference inference = infer(arena, work, inputs, count);
    arena->out_of_memory = outer;
    destroy_arenas(work);
    return inference;
}
