#include "plugin/engine/interfaces/run/run.h"

#include "plugin/engine/calls/parameters.h"
#include "plugin/engine/core/ceiling.h"
#include "plugin/engine/core/recovery.h"
#include "plugin/engine/core/run.h"
#include "plugin/engine/flow/function.h"
#include "plugin/engine/flow/operations.h"
#include "plugin/engine/interfaces/run/calls.h"
#include "plugin/engine/interfaces/run/characters.h"
#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/engine/interfaces/run/guarantees.h"
#include "plugin/engine/interfaces/run/members.h"
#include "plugin/engine/interfaces/run/writes.h"
#include "plugin/state/memory/extent.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/numbers/assume.h"

enum { MOST_PINNED_PARAMETERS = 8, MOST_VERIFIED_ELEMENTS = 512 };

static bool is_open(const ModularRun *run, SiteId site, Rule rule) {
    return !run_is_inlined(run) && (run->routine->file->open_rules[site] >> rule & 1);
}

// The file's own analysis has weighed all evidence but that which interfaces add: the end of a room, input,
// and the range that writers give a member.
static bool is_new_evidence(const ModularRun *run, const Alarm *alarm) {
    if (alarm->verdict < VERDICT_WARNING || !is_entry_point(run->routine))
        return false;
    const Operation *source = run->routine->file->program->sites[alarm->origin.site].operation;
    return alarm->origin.evidence == EVIDENCE_INPUT ||
           (alarm->kind == ALARM_PAST_OBJECT && alarm->object == UNKNOWN_OBJECT && !alarm->text) ||
           (alarm->origin.evidence == EVIDENCE_OPERATION && source && source->kind == OPERATION_LOAD);
}

static void report_check(Analyzer *analyzer, Rule rule, const Alarm *alarm) {
    const World *world = &analyzer->world;
    ModularRun *run = world->observer->context;
    run->last_verdict = alarm->verdict;
    if (!is_open(run, world->symbols.site, rule))
        return;
    run->reported |= 1U << rule;
    Testimony check = {.kind = TESTIMONY_CHECK,
                       .site = world->symbols.site,
                       .rule = rule,
                       .verdict = alarm->verdict,
                       .sources = run->sources};
    if (rule == RULE_NULL_DEREFERENCE || rule == RULE_OUT_OF_BOUNDS)
        check.support = rule == RULE_NULL_DEREFERENCE ? world->reliance.presence : world->reliance.size;
    check.needs_numbers = world->reliance.needs_numbers || !check.support;
    check.verdict = alarm->verdict < VERDICT_UNPROVED ? alarm->verdict : VERDICT_UNPROVED;
    testify(run, &check);
    if (rule != RULE_OUT_OF_BOUNDS || !is_new_evidence(run, alarm))
        return;
    check.kind = TESTIMONY_EVIDENCE;
    check.alarm = arena_copy(world->symbols.space.arena, alarm, sizeof *alarm);
    // Once a loop has stepped over the end of a string, its invariant says nothing of how far.
    if (alarm->kind == ALARM_PAST_OBJECT && run->is_in_string)
        VECTOR_PUSH(world->symbols.space.arena, run->kept, check);
    else
        testify(run, &check);
}

static void demand_for_check(const Frame *frame, State *state, const Operation *check) {
    Value a = frame_read(frame, state, check->a), b = frame_read(frame, state, check->b);
    if (a.type.kind != TYPE_INTEGER || b.type.kind != TYPE_INTEGER)
        return;
    if (check->variant == CHECK_SHIFT)
        demand_range(state, value_exact(state, &b, check->is_signed), (Range){0, a.type.bits - 1}, NULL);
    else if (check->variant == CHECK_INDEX)
        demand_range(state, value_exact(state, &a, check->is_signed),
                     (Range){0, term_is_constant(b.term) ? b.term.offset - !check->allows_end : INTEGER_MAX},
                     NULL);
}

static void run_check(const Frame *frame, State *state, const Operation *check) {
    ModularRun *run = run_of(state);
    Value pointer = check->variant == CHECK_ACCESS || check->variant == CHECK_NOT_NULL
                        ? frame_read(frame, state, check->a)
                        : (Value){0};
    run->sources = pointer.room ? pointer.room->sources : NULL;
    run->is_in_string = pointer.room && pointer.room->string;
    if (check->member && term_equal(pointer.term, term_constant(check->member->offset)))
        run->cast =
            run->model->layouts->members[run->routine->file->map.members[check->member->steps[0]]].record;
    State before = *state;
    operation_evaluate(frame, state, check);
    if (run->last_verdict == VERDICT_PROVED && pointer.room && pointer.room->string &&
        check->variant == CHECK_ACCESS && !term_equal(pointer.term, pointer.room->begin))
        run->found_use_for_string = true;
    if (run->last_verdict == VERDICT_UNPROVED && is_open(run, check->site, check->rule))
        demand_for_check(frame, &before, check);
}

// The bytes that an outside caller passes are input, as those from `read` are.
static void note_input(const State *state, const Value *pointer, const Value *byte, SymbolId last_symbol) {
    const ModularRun *run = run_of(state);
    const Support *sources = pointer->room ? pointer->room->sources : NULL;
    if (!sources || sources->count != 1 || byte->type.bits != 8 || byte->term.symbol <= last_symbol)
        return;
    const Place *place = run->model->places.items[sources->items[0]];
    if (place->routine == run->routine && !place->member && is_entry_point(run->routine) &&
        place->type.points_to_const && has_form(place->extent, EXTENT_COUNTED)) {
        Bounds *bounds = &symbol_at(&state->world->symbols, byte->term.symbol)->bounds;
        bounds->low = bounds->high = origin_here(&state->world->symbols, EVIDENCE_INPUT);
    }
}

static Value run_load(const Frame *frame, State *state, const Operation *load) {
    const ModularRun *run = run_of(state);
    Value address = frame_read(frame, state, load->a);
    // A struct is passed or returned in registers.
    if (load->record)
        views_settle(state, every_member, NULL);
    if (address.type.kind != TYPE_POINTER || !load->result)
        return operation_evaluate(frame, state, load);
    Type type = frame->function->variables[load->result].type;
    MemberPath path = load->member ? map_path(&run->routine->file->map, load->member) : (MemberPath){0};
    if (load->member && !load->is_volatile && path_is_plain(run->model->layouts, &path) &&
        member_has_type(state, member_place(run->model, path_member(&path)), type))
        return member_load(state, &address, &path, type);
    SymbolId last_symbol = state->world->symbols.count;
    Value value = operation_evaluate(frame, state, load);
    note_input(state, &address, &value, last_symbol);
    return value;
}

// A check that the file's own analysis made at the call, and this run did not, stays open.
static Value run_call(const Frame *frame, State *state, const Operation *call) {
    ModularRun *run = run_of(state);
    Value result = tie_to_character(frame, state, call, operation_evaluate(frame, state, call));
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (is_open(run, call->site, rule) && !(run->reported >> rule & 1))
            testify(run, &(Testimony){.kind = TESTIMONY_CHECK,
                                      .site = call->site,
                                      .rule = rule,
                                      .verdict = VERDICT_UNPROVED});
    return result;
}

static Value run_operation(const Frame *frame, State *state, const Operation *operation) {
    ModularRun *run = run_of(state);
    if (operation->kind == OPERATION_ASSIGN)
        return tie_to_character(frame, state, operation, operation_evaluate(frame, state, operation));
    if (operation->kind == OPERATION_ASSUME)
        return operation_evaluate(frame, state, operation);
    forget_reliance(state->world);
    run->reported = run_is_inlined(run) ? run->reported : 0;
    run->sources = NULL;
    run->is_in_string = false;
    run->cast = 0;
    run->wants_demands = is_open(run, operation->site, RULE_OUT_OF_BOUNDS);
    if (operation->kind == OPERATION_LOAD)
        return run_load(frame, state, operation);
    if (operation->kind == OPERATION_CALL)
        return run_call(frame, state, operation);
    if (operation->kind == OPERATION_HAVOC || operation->kind == OPERATION_ALLOCATE)
        return operation_evaluate(frame, state, operation);
    if (operation->kind == OPERATION_CHECK)
        run_check(frame, state, operation);
    else
        run_write_operation(frame, state, operation);
    return (Value){0};
}

static void at_location(const Frame *frame, const State *state, LocationId id) {
    const ModularRun *run = run_of(state);
    if (id && id == run->routine->prologue_end && frame->function == run->routine->function &&
        !run_is_inlined(run)) {
        State passed = *state;
        demand_asserted(&passed);
    }
}

static void before_coarse_loop(State *state) {
    views_settle(state, every_member, NULL);
    run_of(state)->settles_at_once = true;
}

static const Overlay OVERLAY = {run_operation, report_check, at_location, before_coarse_loop};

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
    analyzer->overlay = &OVERLAY;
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
