#include "plugin/engine/flow/function.h"

#include "plugin/engine/core/effects.h"
#include "plugin/engine/flow/flat.h"
#include "plugin/engine/flow/locations.h"
#include "plugin/engine/flow/loops.h"
#include "plugin/state/memory/block.h"

#include <string.h>

static Value leave_function(const Frame *frame, State *state) {
    const Function *function = frame->function;
    Value result = {.type = function->result_type};
    Path path = {.state = *state, .values = &result};
    path.state.numbers.is_reachable = false;
    if (function->exit != NO_LOCATION && frame_has_location(frame, function->exit))
        location_arrive(frame, function->exit, &path);
    *state = path.state;
    if (!state_is_reachable(state))
        return result;
    const Survey *survey = &function_info(frame->analyzer, function)->survey;
    for (size_t i = 0; i < survey->locals.count; i++)
        block_set(state, survey->locals.items[i], NULL);
    bool has_result = function->locations[function->exit].phi_count > 0;
    return has_result ? result : value_arbitrary(state, function->result_type, NO_ORIGIN);
}

static Value run_body(const Frame *frame, State *state, const Value *arguments) {
    const Function *function = frame->function;
    for (uint32_t i = 0; i < function->parameter_count; i++)
        frame_write(frame, state, i + 1, &arguments[i]);
    state->numbers.is_reachable &= frame_has_location(frame, 0);
    location_leave(frame, 0, &(Path){.state = *state});
    locations_run(frame, 1, function->exit == NO_LOCATION ? function->location_count : function->exit);
    return leave_function(frame, state);
}

// A loop with a side entry may be reached even if its head is not, and before its registers are written.
static void run_location_flat(const Frame *frame, LocationId id, bool is_irreducible) {
    ArenaMark mark = arena_mark(frame->analyzer->frames);
    Path path = path_begin(frame, id);
    location_arrive(frame, id, &path);
    if (frame->function->locations[id].loop_end && is_irreducible)
        flat_cover_all_paths(frame, id, &path);
    else if (frame->function->locations[id].loop_end && state_is_reachable(&path.state))
        flat_forget_phis(frame, id, &path);
    location_leave(frame, id, &path);
    arena_release(frame->analyzer->frames, mark);
}

static void enter_flat(const Frame *frame, bool is_irreducible) {
    const Function *function = frame->function;
    State state = flat_blank_state(frame);
    for (VariableId id = 1; is_irreducible && id < function->variable_count; id++)
        frame->registers[id] = flat_any_value(frame, &state, id);
    for (VariableId id = 1; id <= function->parameter_count; id++) {
        Value argument = flat_any_value(frame, &state, id);
        frame_write(frame, &state, id, &argument);
    }
    location_leave(frame, 0, &(Path){.state = state});
}

static Value run_flat(const Frame *frame, State *state) {
    const Function *function = frame->function;
    bool is_irreducible = function_info(frame->analyzer, function)->survey.is_irreducible;
    effects_forget_everything(frame->analyzer, state);
    effects_apply(frame->analyzer, state, EFFECT_ALL);
    enter_flat(frame, is_irreducible);
    LocationId end = function->exit == NO_LOCATION ? function->location_count : function->exit;
    for (LocationId id = 1; id < end; id++)
        run_location_flat(frame, id, is_irreducible);
    state->numbers.is_reachable = false;
    if (function->exit != NO_LOCATION) {
        Path path = path_begin(frame, function->exit);
        location_arrive(frame, function->exit, &path);
        state->numbers.is_reachable = state_is_reachable(&path.state);
    }
    state->is_certain = false;
    return value_arbitrary(state, function->result_type, NO_ORIGIN);
}

static Interval *hulls_for(Analyzer *analyzer, const Function *function) {
    if (analyzer->retry.slice)
        return analyzer->depth == 0 ? analyzer->retry.observed : NULL;
    FunctionInfo *info = function_info(analyzer, function);
    if (!info->values && settings_use_solver(analyzer->settings))
        info->values = ARENA_NEW(analyzer->world.arena, Interval, function->variable_count + 1);
    return info->values;
}

Value function_run(Analyzer *analyzer, const Function *function, State *state, const Value *arguments) {
    ArenaMark mark = arena_mark(analyzer->frames);
    FunctionInfo *info = function_info(analyzer, function);
    ASSERT(assertions_of(state), !info->is_abandoned);
    Frame frame = {.analyzer = analyzer,
                   .function = function,
                   .is_flat = info->is_flat,
                   .slice = analyzer->depth == 0 && !info->is_flat ? analyzer->retry.slice : NULL,
                   .registers = arena_allocate(analyzer->frames, function->variable_count * sizeof(Value)),
                   .arrivals = arena_allocate(analyzer->frames, function->edge_count * sizeof(State)),
                   .hulls = hulls_for(analyzer, function),
                   .serial = ++analyzer->frame_count,
                   .last_outer_symbol = analyzer->run->log.chain ? analyzer->world.symbols.count : 0};
    if (analyzer->budget.peeled_iterations)
        memset(frame.registers, 0, function->variable_count * sizeof(Value));
    const Map *carried = state->carried;
    state->carried = NULL;
    ContextRun *run = analyzer->run;
    run->active = arena_copy(analyzer->frames, &(ActiveFunction){run->active, function}, sizeof *run->active);
    info->activations++;
    analyzer->depth++;
    Value result = frame.is_flat ? run_flat(&frame, state) : run_body(&frame, state, arguments);
    state->carried = carried;
    analyzer->depth--;
    info->activations--;
    run->active = run->active->caller;
    arena_release(analyzer->frames, mark);
    return result;
}
