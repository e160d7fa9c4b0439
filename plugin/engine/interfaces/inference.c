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
enum { GUESSING_ROUNDS = 32, COSTLY_WORK = 5000 };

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

typedef bool RoutineFilter(const Routine *routine);

static bool is_cheap(const Routine *routine) {
    return routine->last_work <= COSTLY_WORK && (routine->run_count || !routine->has_nested_loops);
}

static bool is_any_routine(const Routine *routine) {
    return routine != NULL;
}

// Returns whether any ran.
static bool run_scheduled(Model *model, const AnalyzerArenas *arenas, RoutineFilter *accepts) {
    bool has_run = false;
    for (size_t i = 0; i < model->order.count; i++) {
        Routine *routine = model->order.items[i];
        // One that has just changed its own conjectures runs again before its callers do.
        for (bool is_first = true; routine->is_scheduled && (is_first ? accepts(routine) : is_cheap(routine));
             is_first = false) {
            routine->is_scheduled = false;
            routine_run(model, arenas, routine, revise_by_report);
            has_run = true;
        }
    }
    return has_run;
}

// A costly routine waits until the others have nothing more to tell it. At the end, the last run of each
// rests only on conjectures that are alive, and keeps all of those that concern it.
static void run_until_stable(Model *model, const AnalyzerArenas *arenas, RoutineFilter *accepts) {
    for (unsigned round = 0;; round++) {
        model->is_guessing &= round < GUESSING_ROUNDS;
        if (!run_scheduled(model, arenas, is_cheap) && !run_scheduled(model, arenas, accepts))
            return;
    }
}

static bool has_evidence(const Routine *routine) {
    for (size_t i = 0; i < routine->testimonies.count; i++)
        if (routine->testimonies.items[i].kind == TESTIMONY_EVIDENCE ||
            (routine->testimonies.items[i].verdict >= VERDICT_WARNING &&
             is_alive(routine->testimonies.items[i].conjecture)))
            return true;
    return false;
}

static bool has_warning_to_excuse(const InferenceInput *input) {
    for (size_t i = 0; i < input->open_count; i++)
        if (input->open[i].rule == RULE_ASSERTION && input->open[i].verdict == VERDICT_WARNING &&
            input->open[i].is_from_root)
            return true;
    return false;
}

static bool may_show_evidence(const Routine *routine) {
    return is_entry_point(routine) && routine->has_open_access;
}

// In a file by itself, a routine may warn only if it does so before the costly ones behind the entry points
// have run. A compile that shows nothing but warnings can then mostly stop here, with the same result.
static bool may_change_warnings(Model *model, const AnalyzerArenas *arenas) {
    bool may_change = has_stated(model) || has_warning_to_excuse(model->files->input);
    if (model->file_count == 1)
        run_until_stable(model, arenas, may_show_evidence);
    for (size_t i = 0; i < model->order.count; i++) {
        Routine *routine = model->order.items[i];
        routine->may_warn = model->file_count > 1 || has_evidence(routine);
        may_change |= routine->may_warn;
    }
    return may_change;
}

static bool all_allow_guesses(const InferenceInput *inputs, size_t count) {
    for (const InferenceInput *input = inputs; input < inputs + count; input++)
        if (input->settings->interfaces != INTERFACES_INFER || input->settings->entry_count ||
            input->settings->effort == EFFORT_FAST || input->settings->domain)
            return false;
    return true;
}

static Inference infer(Arena *arena, WorkArenas *work, const InferenceInput *inputs, size_t count) {
    Model *model = ARENA_NEW(arena, Model, 1);
    const AnalysisSettings *settings = inputs->settings;
    model->arena = arena;
    model->is_guessing = all_allow_guesses(inputs, count);
    model_build(model, inputs, count);
    survey(&work->scratch, model);
    const char *failure = adopt_stated(model);
    if (failure)
        return (Inference){.files = ARENA_NEW(arena, FileAmendments, count), .failure = failure};
    if (!model->is_guessing && !has_stated(model))
        return (Inference){.files = ARENA_NEW(arena, FileAmendments, count)};
    propose_all(model);
    AnalyzerArenas arenas = {arena, &work->states, &work->frames, &work->scratch};
    if (!may_change_warnings(model, &arenas) && settings->shows_only_warnings)
        return (Inference){.files = ARENA_NEW(arena, FileAmendments, count)};
    run_until_stable(model, &arenas, is_any_routine);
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
