#include "plugin/engine/interfaces/run/calls.h"

#include "plugin/engine/calls/calls.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/flow/function.h"
#include "plugin/engine/interfaces/model/conjectures.h"
#include "plugin/engine/interfaces/run/guarantees.h"
#include "plugin/engine/interfaces/run/members.h"
#include "plugin/engine/interfaces/run/raw_writes.h"
#include "plugin/engine/interfaces/run/verify.h"
#include "plugin/engine/interfaces/survey/conduct.h"
#include "plugin/engine/interfaces/survey/hints.h"
#include "plugin/engine/library/library.h"
#include "plugin/engine/library/state.h"
#include "plugin/program/cfa/shape.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/memory/remembered.h"

enum { INLINE_DEPTH = 3 };

// One for each parameter, and room for the result.
static Value *arguments_for(const Call *call, State *state, const Routine *callee) {
    Value *values = ARENA_NEW(call->analyzer->frames, Value, callee->parameter_count + 1);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        values[i] =
            value_as_type(state, i < call->operation->argument_count ? &call->arguments[i] : &(Value){0},
                          parameter_type(callee, i));
    return values;
}

static bool is_mentioned(const Conjecture *conjecture) {
    return conjecture->is_mentioned;
}

static bool has_duty(const Place *place) {
    for (size_t i = 0; i < place->paths.count; i++)
        if (has_duty(place->paths.items[i]))
            return true;
    return place->member &&
           ((is_alive(place->presence) && place->presence->is_mentioned) ||
            (is_alive(place->extent) && place->extent->is_mentioned) || is_alive(place->range));
}

// A member that the caller tests for null, or may have set to null, is one that may be null where the callee
// does not look at it.
static void refute_if_nullable(const State *state, const Place *path, const Value *value) {
    ModularRun *run = run_of(state);
    if (!is_alive(path->presence) || !path->presence->is_mentioned || path->presence->is_stated)
        return;
    const Place *own = value->room ? run->model->places.items[value->room->entry_place] : NULL;
    bool is_nullable = own && (own->is_tested || (own->presence && own->presence->breaker.function));
    for (size_t i = 0; i < path->member->writers.count; i++)
        is_nullable |= path->member->writers.items[i].stores_null &&
                       bit_set_has(state->history, path->member->writers.items[i].bit);
    if (is_nullable && verify(state, path->presence, value, NULL).verdict != VERDICT_PROVED)
        refute(run, path->presence);
}

static void verify_paths(State *state, const Place *parent, const Value *pointer) {
    // The list grows if the callee is the routine that is running.
    for (size_t i = 0, count = parent->paths.count; i < count && !pointer_is_null(state, pointer); i++) {
        const Place *place = parent->paths.items[i];
        if (!has_duty(place))
            continue;
        const MemberPath *hop = &place->subject.hops[parent->subject.hop_count];
        Value address = *pointer;
        address.term = term_plus(address.term, hop->offset);
        Type type = place_type(state, place);
        Value value = member_load(state, &address, hop, type);
        verify_place(state, place, &value, NULL, is_mentioned);
        if (place_is_pointer(place)) {
            refute_if_nullable(state, place, &value);
            verify_paths(state, place, &value);
        }
    }
}

static void verify_separate(const State *state, const Routine *callee, const Value *values,
                            const Place *string) {
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        if (callee->places[i] != string && callee->places[i]->is_written_raw &&
            values[i].type.kind == TYPE_POINTER && values[i].targets->count &&
            pointers_share_base(&values[i], &values[string->index]))
            refute(run_of(state), string->extent);
}

static void verify_requirements(State *state, const Routine *callee, const Value *values) {
    for (uint32_t i = 0; i < callee->parameter_count && !run_is_inlined(run_of(state)); i++) {
        const Place *place = callee->places[i];
        verify_place(state, place, &values[i], values, is_mentioned);
        if (has_form(place->extent, EXTENT_STRING))
            verify_separate(state, callee, values, place);
        if (place_is_pointer(place))
            verify_paths(state, place, &values[i]);
    }
}

// That one of many possible callees would be passed a bad value says little.
static void verify_possible_callees(const Call *call, State *state, const Callees *callees) {
    ModularRun *run = run_of(state);
    Testimonies duties = {0}, *outer = run->capture;
    run->capture = &duties;
    for (size_t i = 0; i < callees->routines.count; i++)
        verify_requirements(state, callees->routines.items[i],
                            arguments_for(call, state, callees->routines.items[i]));
    run->capture = outer;
    for (size_t i = 0; i < duties.count; i++) {
        Testimony duty = duties.items[i];
        duty.verdict = duty.verdict < VERDICT_UNPROVED ? duty.verdict : VERDICT_UNPROVED;
        testify(run, &duty);
    }
}

static uint32_t members_among(State *state, const View *view, const void *members) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < view->count; i++)
        mask |= (uint32_t)bit_set_has(members, view->group->members[i]->id) << i;
    return mask && targets_may_be_exposed(state, view->owner.targets) ? mask : 0;
}

static uint32_t members_visible(State *state, const View *view, const void *context) {
    return targets_may_be_exposed(state, view->owner.targets) ? every_member(state, view, context) : 0;
}

static void write_through_arguments(State *state, const Routine *callee, const Value *values) {
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        const Place *place = callee->places[i];
        if (!place->is_written_raw || values[i].type.kind != TYPE_POINTER)
            continue;
        // What the callee writes past the extent is its own open check.
        bool is_bounded = has_form(place->extent, EXTENT_FIXED) || has_form(place->extent, EXTENT_COUNTED);
        Term length = is_bounded ? extent_bytes(state, place->extent, values) : term_constant(LARGEST_OFFSET);
        observe_write(state, &(ObservedWrite){&values[i], length, has_form(place->extent, EXTENT_STRING)});
    }
}

static void apply_conduct(Analyzer *analyzer, State *state, const Conduct *conduct) {
    const Model *model = run_of(state)->model;
    run_of(state)->has_run_unknown_code |= conduct->runs_unknown_code;
    for (size_t i = 0; conduct->hooks && i < model->hooks.count; i++)
        if (bit_set_has(conduct->hooks, model->hooks.items[i]->id))
            rely_on(state, model->hooks.items[i]->calls);
    if (!conduct->is_impure)
        return;
    bool is_unknown = bit_set_has(conduct->history, HISTORY_UNKNOWN_CODE);
    views_forget(state, is_unknown ? members_visible : members_among, conduct->writes);
    forget_after_raw_stores(state, conduct->history);
    if (!state->world->program->has_strict_aliasing && conduct->writes)
        views_forget(state, members_visible, NULL);
    state->history = bit_set_union(state_arena(state), state->history, conduct->history);
    memory_forget_exposed(state);
    hidden_change(analyzer, state, HIDDEN_ALL);
}

static bool may_inline(const Analyzer *analyzer, const ModularRun *run, const Routine *callee) {
    if (callee->file != run->routine->file || !routine_is_inlined(callee) || analyzer->depth > INLINE_DEPTH ||
        analyzer_is_exhausted(analyzer))
        return false;
    const FunctionInfo *info = function_info(analyzer, callee->function);
    return !info->activations && !info->is_flat;
}

static Value run_inline(Analyzer *analyzer, State *state, const Routine *callee, const Value *values) {
    LogScope *scope = &analyzer->run->log;
    const CallChain *chain = scope->chain;
    SiteId site = state->world->symbols.site;
    scope->chain = log_extend_chain(&analyzer->log, site);
    Value result = function_run(analyzer, callee->function, state, values);
    scope->chain = chain;
    state->world->symbols.site = site;
    return result;
}

static void expose_arguments(const Call *call, State *state) {
    for (uint32_t i = 0; i < call->operation->argument_count; i++)
        memory_expose(state, &call->arguments[i]);
}

static Value call_body(const Call *call, State *state, const Routine *callee, Value *values) {
    const Conduct *conduct = &callee->conduct;
    expose_arguments(call, state);
    views_settle(state, conduct->runs_unknown_code ? members_visible : members_among, conduct->touches);
    if (may_inline(call->analyzer, run_of(state), callee))
        return run_inline(call->analyzer, state, callee, values);
    write_through_arguments(state, callee, values);
    apply_conduct(call->analyzer, state, conduct);
    state->numbers.is_reachable &= callee->function->exit != NO_LOCATION;
    values[callee->parameter_count] =
        place_any_value(state, result_place(callee), callee->function->result_type);
    if (state_is_reachable(state))
        guarantees_assume(state, callee, values);
    return values[callee->parameter_count];
}

static Value call_outside(const Call *call, State *state, const Routine *callee, Value *values) {
    call_unknown(call, state);
    values[callee->parameter_count] =
        place_any_value(state, result_place(callee), callee->function->result_type);
    guarantees_assume(state, callee, values);
    return values[callee->parameter_count];
}

// The file's own analysis has used the contract even if another file has the body, so its checks are judged.
static Value call_routine(const Call *call, State *state, const Routine *callee) {
    const InferenceFile *file = run_of(state)->routine->file;
    const Contract *contract = contract_for(file, callee);
    Value *values = arguments_for(call, state, callee);
    verify_requirements(state, callee, values);
    if (contract && contract_applies(contract, call)) {
        if (callee->has_body && !callee->function->is_inline_copy)
            views_settle(state, members_visible, NULL);
        Value result = contract_run(contract, call, state);
        if (callee->has_body && !callee->function->is_inline_copy && state_is_reachable(state))
            apply_conduct(call->analyzer, state, &callee->conduct);
        return result;
    }
    const Function *declared = function_named_by(
        file->program, &file->program->functions[file->program->sites[call->operation->site].function]
                            .variables[call->operation->a]);
    if (declared)
        call_check_promises(call, state, declared);
    bool has_body = callee->has_body && !callee->function->is_replaceable;
    Value result =
        has_body ? call_body(call, state, callee, values) : call_outside(call, state, callee, values);
    return state_is_reachable(state) && call->operation->result
               ? value_as_type(state, &result, call->result_type)
               : (Value){.type = call->result_type};
}

static Value call_each(const Call *call, State *state, const Routines *routines) {
    Value result = {.type = call->result_type}, value;
    Path all = {*state, &result, call->operation->site};
    all.state.numbers.is_reachable = false;
    for (size_t i = 0; i < routines->count; i++) {
        Path one = {*state, &value, call->operation->site};
        value = call_routine(call, &one.state, routines->items[i]);
        merge_paths(&(PathMerge){.value_count = 1}, &all, &one);
    }
    *state = all.state;
    return result;
}

Value modular_call(const Call *call, State *state, const Value *callee) {
    (void)callee;
    const Callees *callees = run_of(state)->routine->file->callees[call->operation->site];
    Value result;
    if (callees->hook)
        rely_on(state, callees->hook->calls);
    if (callees->is_complete) {
        result = call_each(call, state, &callees->routines);
    } else {
        verify_possible_callees(call, state, callees);
        result = call_unknown(call, state);
    }
    if (call->operation->returns_twice && state_is_reachable(state))
        effects_return_twice(call->analyzer, state);
    return result;
}
