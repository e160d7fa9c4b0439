#include "plugin/engine/interfaces/run/overlay.h"

#include "plugin/engine/flow/operations.h"
#include "plugin/engine/interfaces/run/characters.h"
#include "plugin/engine/interfaces/run/demands.h"
#include "plugin/engine/interfaces/run/raw_writes.h"
#include "plugin/engine/interfaces/run/writes.h"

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

// Inline assembly is code in view, which may write what it is handed in any way.
static void write_through_operands(const Frame *frame, State *state, const Operation *havoc) {
    for (uint32_t i = 0; havoc->writes_memory && i < havoc->argument_count; i++) {
        Value operand = frame_read(frame, state, havoc->arguments[i]);
        if (operand.type.kind == TYPE_POINTER)
            observe_write(state, &(ObservedWrite){&operand, term_constant(LARGEST_OFFSET), false});
    }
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
    if (operation->kind == OPERATION_HAVOC)
        write_through_operands(frame, state, operation);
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

const Overlay modular_overlay = {run_operation, report_check, at_location, before_coarse_loop};
