// Finding the callees of a call, and passing values to and from them.
#include "plugin/engine/calls/calls.h"

#include "plugin/engine/checks/checks.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/library/library.h"
#include "plugin/engine/library/state.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/merge_states.h"

// Past it, the callees are treated as unknown code, which may call each of them.
enum { MOST_CALLEES = 64 };

Value call_unknown(const Call *call, State *state) {
    for (uint32_t i = 0; i < call->operation->argument_count; i++)
        memory_expose(state, &call->arguments[i]);
    effects_apply(call->analyzer, state,
                  call->operation->writes_memory ? EFFECT_ALL : EFFECT_RUNS_UNKNOWN | EFFECT_PUBLISHES);
    return value_arbitrary(state, call->result_type, NO_ORIGIN);
}

Value value_as_type(State *state, const Value *value, Type type) {
    if (types_match(value->type, type)) {
        Value same = *value;
        same.type = type;
        return same;
    }
    memory_expose(state, value);
    return value_arbitrary(state, type, NO_ORIGIN);
}

void call_check_promises(const Call *call, State *state, const Function *callee) {
    for (uint32_t i = 0; i < callee->parameter_count && i < call->operation->argument_count; i++) {
        const Promise *promise = &callee->promises[i];
        if (!promise->is_nonnull && promise->valid_bytes == 0)
            continue;
        Alarm alarms[] = {check_presence(state, &call->arguments[i], term_constant(1)),
                          check_bounds(state, &call->arguments[i], term_constant(promise->valid_bytes))};
        for (size_t j = 0; j < (promise->valid_bytes ? 2 : 1); j++) {
            alarms[j].callee = callee->name;
            alarms[j].argument = i + 1;
            check_report(call->analyzer, j == 0 ? RULE_NULL_DEREFERENCE : RULE_OUT_OF_BOUNDS, &alarms[j]);
        }
    }
}

static Value call_with_body(const Call *call, State *state, const Function *callee) {
    uint32_t passed = call->operation->argument_count;
    Value *arguments = ARENA_NEW(call->analyzer->frames, Value, callee->parameter_count);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        arguments[i] = value_as_type(state, i < passed ? &call->arguments[i] : &(Value){0},
                                     callee->variables[i + 1].type);
    // va_arg reads the others through pointers that are not traced.
    for (uint32_t i = callee->parameter_count; i < passed; i++)
        memory_expose(state, &call->arguments[i]);
    unsigned earlier = hidden_take_changes(state->world);
    Value result = call_defined(call->analyzer, state, callee, arguments);
    // A callee that was analysed apart has not seen what this path knows of the library's state.
    hidden_change(call->analyzer, state, hidden_take_changes(state->world));
    hidden_record_changes(state->world, earlier);
    state->world->symbols.site = call->operation->site;
    if (!state_is_reachable(state) || !call->operation->result)
        return (Value){.type = call->result_type};
    return value_as_type(state, &result, call->result_type);
}

static Value call_object(const Call *call, State *state, ObjectId object) {
    Analyzer *analyzer = call->analyzer;
    if (object_at(state->world, object)->region != REGION_FUNCTION)
        return call_unknown(call, state);
    const Function *callee = &analyzer->program->functions[analyzer->program->objects[object].function];
    const struct Contract *contract = function_info(analyzer, callee)->contract;
    if (contract && contract_applies(contract, call))
        return contract_run(contract, call, state);
    call_check_promises(call, state, callee);
    if (callee->is_defined && (!callee->is_replaceable || analyzer_has_entry(analyzer)))
        return call_with_body(call, state, callee);
    return call_unknown(call, state);
}

static Value call_targets(const Call *call, State *state, const Targets *targets) {
    Value result = {.type = call->result_type}, value;
    Path all = {*state, &result, call->operation->site};
    all.state.numbers.is_reachable = false;
    for (uint32_t i = 0; i < targets->count; i++) {
        Path one = {*state, &value, call->operation->site};
        value = call_object(call, &one.state, targets->items[i]);
        merge_paths(&(PathMerge){.value_count = 1}, &all, &one);
    }
    *state = all.state;
    return result;
}

Value call_run(const Call *call, State *state, const Value *callee) {
    const Targets *targets = callee->targets;
    Value result;
    if (targets->count == 0 || targets->count > MOST_CALLEES) {
        memory_expose(state, callee);
        result = call_unknown(call, state);
    } else {
        result = targets->count == 1 ? call_object(call, state, targets->items[0])
                                     : call_targets(call, state, targets);
    }

    if (call->operation->returns_twice && state_is_reachable(state))
        effects_return_twice(call->analyzer, state);
    return result;
}
