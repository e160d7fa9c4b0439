#include "plugin/engine/interfaces/run/run.h"

#include "plugin/engine/calls/parameters.h"
#include "plugin/engine/core/ceiling.h"
#include "plugin/engine/core/recovery.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/flow/function.h"
#include "plugin/engine/interfaces/run/calls.h"
#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/engine/interfaces/run/guarantees.h"
#include "plugin/engine/interfaces/run/members.h"
#include "plugin/engine/interfaces/run/overlay.h"
#include "plugin/engine/interfaces/run/raw_writes.h"
#include "plugin/engine/interfaces/run/records.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/numbers/assume.h"

enum { MOST_PINNED_PARAMETERS = 8, MOST_VERIFIED_ELEMENTS = 512 };

static void assume_parameter(State *state, const PlacedValues *all, uint32_t index) {
    const Place *place = all->places[index];
    const Value *value = &all->values[index];
    assume_place(state, all, index, true);
    if (value->type.kind == TYPE_INTEGER && value->term.symbol && index < MOST_PINNED_PARAMETERS)
        symbol_at(&state->world->symbols, value->term.symbol)->is_pinned = true;
    if (is_alive(place->presence) && (place->presence->is_stated || place->presence->is_asserted)) {
        assume_not_zero(&state->numbers, pointer_presence(value));
        rely_on(state, place->presence);
    }
    if (has_form(place->extent, EXTENT_STRING)) {
        Term length = term_plus(value->room->end, -1);
        if (is_entry_point(place->routine))
            symbol_at(&state->world->symbols, length.symbol)->bounds.high =
                origin_here(&state->world->symbols, EVIDENCE_INPUT);
        string_note_length(state, value, 1, length);
        rely_on(state, place->extent);
    }
}

static void enter_function(ModularRun *run, State *state) {
    const Routine *routine = run->routine;
    run->entry = ARENA_NEW(state_arena(state), Value, routine->parameter_count + 1);
    PlacedValues all = {routine->places, run->entry, routine->parameter_count};
    for (uint32_t i = 0; i < routine->parameter_count; i++)
        run->entry[i] = place_any_value(state, routine->places[i], routine->function->variables[i + 1].type);
    assume_spans(state, &all);
    for (uint32_t i = 0; i < routine->parameter_count; i++) {
        assume_parameter(state, &all, i);
        parameter_rely_on_promise(state, &routine->function->promises[i], &run->entry[i]);
    }
    if (!state_is_reachable(state)) {
        refute_contradiction(state, &all);
        state->numbers = state_empty(state->world).numbers;
    }
}

// No one can see a local or a block that was never handed out.
static uint32_t outlives_call(State *state, const View *view, const void *context) {
    const Targets *targets = view->owner.targets;
    for (uint32_t i = 0; i < targets->count; i++) {
        const Block *block = block_of(state, targets->items[i]);
        if (targets->items[i] == UNKNOWN_OBJECT || (block && block->is_exposed))
            return every_member(state, view, context);
    }
    return 0;
}

static void run_function(ModularRun *run, State *state) {
    const Function *function = run->routine->function;
    state->world->symbols.site = function->site;
    enter_function(run, state);
    Value result = function_run(run->analyzer, function, state, run->entry);
    if (!state_is_reachable(state))
        return;
    state->world->symbols.site = function->site;
    run->entry[run->routine->parameter_count] = result;
    memory_expose(state, &result);
    views_settle(state, outlives_call, NULL);
    guarantees_verify(state);
    run->history = state->history;
}

static void verify_initialiser(ModularRun *run, State state, ObjectId id) {
    const Object *object = &run->routine->file->program->objects[id];
    RecordId record = run->routine->file->map.records[object->record];
    int64_t size = run->model->layouts->records[record].size;
    if (object->kind != OBJECT_GLOBAL || object->is_undefined || size <= 0)
        return;
    int64_t count = object->bytes || object->patch_count ? object->size / size : 1;
    state.world->symbols.site = object->site;
    if (!object->is_constant)
        block_set(&state, id, block_initial(&state, id));
    // Past the limit, one element at an unknown index stands for all.
    for (int64_t i = 0; i < (count > MOST_VERIFIED_ELEMENTS ? 1 : count); i++) {
        Value start = pointer_to(state.world, id, (Integer)i * size);
        if (count > MOST_VERIFIED_ELEMENTS)
            start.term = term_times(&state.numbers,
                                    term_fresh(&state.numbers, &(Bounds){.range = {0, count - 1}}), size);
        verify_in_memory(&state, &start, record);
    }
}

static void analyse(Analyzer *analyzer, Context *context) {
    (void)context;
    ModularRun *run = analyzer->world.observer->context;
    *run = (ModularRun){.model = run->model, .routine = run->routine, .analyzer = analyzer};
    analyzer->world.reliance = (Reliance){0};
    State state = state_empty(&analyzer->world);
    const Function *function = run->routine->function;
    if (function && !function_info(analyzer, function)->is_abandoned)
        run_function(run, &state);
    for (ObjectId id = 1; !function && id < analyzer->program->object_count; id++)
        verify_initialiser(run, state, id);
}

// Any function may be the first to run, after any others.
static void forget_globals(Analyzer *analyzer) {
    State state = state_empty(&analyzer->world);
    for (ObjectId id = 1; id < analyzer->program->object_count; id++) {
        const Object *object = &analyzer->program->objects[id];
        if (object_at(&analyzer->world, id)->region != REGION_GLOBAL)
            continue;
        Block unknown = {.size = object->size == UNKNOWN_SIZE
                                     ? NULL
                                     : stored_from_size(&state, term_constant(object->size)),
                         .is_exposed = true};
        global_set_invariant(&state, id, &unknown);
    }
}

// What unrolling proves, the file's own analysis has proved, and a routine runs several times.
static Budget modular_budget(const AnalysisSettings *settings) {
    Budget budget = budget_for(settings, 1, 1);
    budget.context_work /= 4;
    budget.unrolled_iterations = 0;
    return budget;
}

static Analyzer *analyzer_for(const AnalyzerArenas *arenas, InferenceFile *file) {
    if (file->analyzer)
        return file->analyzer;
    AnalysisSettings *settings = arena_copy(arenas->lasting, file->input->settings, sizeof *settings);
    settings->entry_count = 0;
    settings->domain = NULL;

    settings->effort = settings->effort == EFFORT_DEEP ? EFFORT_NORMAL : settings->effort;
    ProgramSurvey survey = survey_program(arenas->lasting, arenas->scratch, file->program, settings);
    Analyzer *analyzer = file->analyzer = analyzer_create(arenas, &survey, modular_budget(settings));
    analyzer->overlay = &modular_overlay;
    analyzer->run_call = modular_call;
    forget_globals(analyzer);
    return analyzer;
}

static RunReport report_of(const ModularRun *run) {
    const Analyzer *analyzer = run->analyzer;
    const Function *function = run->routine->function;
    RunReport report = {run->kept,
                        analyzer->world.reliance.facts,
                        run->history,
                        analyzer_work(analyzer) - analyzer->run->usage_at_start.work,
                        run->has_run_unknown_code,
                        run->found_use_for_string,
                        analyzer->run->ceiling.passed_in ||
                            (function && function_info(analyzer, function)->is_abandoned)};
    for (size_t i = 0; i < analyzer->log.entries.count; i++)
        if (analyzer->log.entries.items[i].kind == ENTRY_INTERFACE)
            VECTOR_PUSH(analyzer->world.symbols.space.arena, report.testimonies,
                        *(const Testimony *)analyzer->log.entries.items[i].data);
    return report;
}

void routine_run(Model *model, const AnalyzerArenas *arenas, Routine *routine, ReportReader *read) {
    Analyzer *analyzer = analyzer_for(arenas, routine->file);
    ModularRun run = {.model = model, .routine = routine};
    Observer observer = {observe_write,        observe_free,  views_before_merge,
                         observe_unknown_code, demand_extent, &run};
    const Function *function = routine->function;
    uint64_t allowed =
        analyzer->budget.context_work +
        (function ? analyzer->budget.context_work_per_operation * function->operation_count : 0);
    ContextRun limits = {
        .domain = analyzer->domain, .deadline = analyzer_work(analyzer) + allowed, .reserve = allowed / 2};
    if (function)
        limits.ceiling = ceiling_for(analyzer, function, allowed);
    analyzer->world.observer = &observer;
    run_enter(analyzer, &limits);
    if (function)
        recovery_run(analyzer, &(Context){.function = function}, analyse);
    else
        analyse(analyzer, NULL);
    RunReport report = report_of(&run);
    read(model, routine, &report);
    analyzer->log.entries.count = 0;
    analyzer->retry.give_up_at = UINT64_MAX;
    analyzer->world.observer = NULL;
    run_leave(analyzer);
}
