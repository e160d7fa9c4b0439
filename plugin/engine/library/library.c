#include "plugin/engine/library/library.h"
#include "plugin/engine/core/effects.h"
#include "plugin/engine/library/run.h"
#include "plugin/program/contracts/target.h"
#include "plugin/state/memory/memory.h"
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/numbers/machine.h"

void library_bind(Analyzer *analyzer) {
    const Program *program = analyzer->program;
    Contracts *contracts = analyzer->settings->contracts;
    for (FunctionId id = 0; contracts && id < program->function_count; id++) {
        const Function *function = &program->functions[id];
        const Contract *contract = !function->is_defined || function->is_inline_copy
                                       ? contracts_find(contracts, function->name)
                                       : NULL;
        analyzer->functions[id].contract = contract;
        analyzer->world.tracks_wide_strings |= contract && contract->uses_wide_strings;
        analyzer->world.streams_run_code |= contract && may_bind_stream(program, function, contract);
    }
    for (ObjectId id = 1; contracts && id < program->object_count; id++) {
        const Object *object = &program->objects[id];
        if (object->kind == OBJECT_GLOBAL && !object->has_initialiser && object->name)
            object_at(&analyzer->world, id)->holds_pointer =
                contracts_is_nonnull_variable(contracts, object->name);
    }
    library_survey(analyzer);
}

static const Function *caller_of(const Call *call) {
    const Program *program = call->analyzer->program;
    return &program->functions[program->sites[call->operation->site].function];
}

bool contract_applies(const Contract *contract, const Call *call) {
    return contract_fits(contract, call->analyzer->program, caller_of(call), call->operation);
}

static void run_steps(ContractRun *run, const Steps *steps) {
    for (const Step *step = steps->steps;
         step < steps->steps + steps->count && state_is_reachable(&run->state); step++) {
        run->step_text = step->text;
        state_charge(&run->state, 1);
        Value value = run_evaluate(run, step->expression);
        if (step->binds >= 0)
            run->names[step->binds] = value;
    }
}

static Value result_of(ContractRun *run) {
    Type type = run->call->result_type;
    Value result = run->result;
    if (result.type.kind != type.kind || (type.kind == TYPE_INTEGER && type.bits > LINEAR_BITS))
        return value_arbitrary(&run->state, type, NO_ORIGIN);
    result.type = type;
    return result;
}

// The verdicts of all outcomes are logged, so that a fault in only some is not called certain.
static void report_alarms(Analyzer *analyzer, const ContractRun *runs, size_t count) {
    for (Rule rule = 0; rule < RULE_COUNT; rule++) {
        bool is_checked = false;
        for (size_t i = 0; i < count; i++)
            is_checked |= runs[i].alarms[rule].verdict != VERDICT_UNREACHABLE;
        for (size_t i = 0; is_checked && i < count; i++) {
            const Alarm *alarm = &runs[i].alarms[rule];
            if (alarm->verdict > VERDICT_PROVED || state_is_reachable(&runs[i].state) || count == 1)
                check_report(analyzer, rule, alarm->verdict > VERDICT_PROVED ? alarm : &PROVED);
        }
    }
}

static void begin_run(ContractRun *run, const Contract *contract, const Call *call, const State *state) {
    run->contract = contract;
    run->call = call;
    run->state = *state;
    run->result = (Value){0};
    run->last_outer_symbol = state->world->symbols.count;
    run->allocated = 0;
    run->object_count = 0;
    run->may_stop_early = contract->traits.stops_early;
    const Value *arguments = call->arguments + hidden_arguments(contract, caller_of(call), call->operation);
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        run->alarms[rule].verdict = VERDICT_UNREACHABLE;
    for (unsigned i = 0; i < contract->parameter_count; i++) {
        run->names[i] = arguments[i];
        if (run->names[i].type.kind == TYPE_INTEGER)
            run->names[i].term =
                value_exact(&run->state, &arguments[i], contract->parameters[i] == SORT_SIGNED);
    }
}

// A call that returns one of the library's buffers has rewritten it by the time that its steps describe it.
static unsigned changed_first(const Contract *contract) {
    return contract->prototype && contract->prototype[0] == 'p' ? contract->traits.changes & HIDDEN_BUFFERS
                                                                : 0;
}

// After the steps, which check the arguments as the caller left them.
static void apply_traits(const Contract *contract, const Call *call, State *state) {
    const Traits *traits = &contract->traits;
    if (traits->runs_unknown || (traits->hands_over && library_use(call->analyzer)->is_concurrent))
        effects_apply(call->analyzer, state, EFFECT_ALL);
    hidden_change(call->analyzer, state, traits->changes & ~changed_first(contract));
    if (hidden_arguments(contract, caller_of(call), call->operation))
        memory_fill(state, &call->arguments[0], term_constant(call->arguments[1].type.bits / 4), 1, NULL);
}

Value contract_run(const Contract *contract, const Call *call, State *state) {
    size_t count = contract->outcome_count ? contract->outcome_count : 1;
    ContractRun *runs = arena_allocate(call->analyzer->frames, count * sizeof *runs);
    hidden_change(call->analyzer, state, changed_first(contract));
    begin_run(&runs[0], contract, call, state);
    run_steps(&runs[0], &contract->steps);
    for (size_t i = 1; i < count; i++)
        runs[i] = runs[0];
    Value result = {.type = call->result_type};
    Path all = {*state, &result, call->operation->site};
    all.state.numbers.is_reachable = false;
    for (size_t i = 0; i < count; i++) {
        if (contract->outcome_count)
            run_steps(&runs[i], &contract->outcomes[i]);
        if (!state_is_reachable(&runs[i].state))
            continue;
        Value value = result_of(&runs[i]);
        merge_paths(&(PathMerge){.value_count = 1}, &all,
                    &(Path){runs[i].state, &value, call->operation->site});
    }
    report_alarms(call->analyzer, runs, count);
    *state = all.state;
    if (state_is_reachable(state))
        apply_traits(contract, call, state);
    if (contract->traits.reports_failure)
        hidden_report_failure(call, state, &result);
    return result;
}
