#include "plugin/engine/flow/frame.h"

#include "plugin/engine/flow/flat.h"
#include "plugin/engine/flow/locations.h"
#include "plugin/state/memory/block.h"
#include "plugin/state/numbers/floats.h"
#include "plugin/state/numbers/machine.h"

#include <string.h>

static Value read_address(State *state, const Variable *variable) {
    World *world = state->world;
    Value pointer = variable->object ? pointer_to(world, variable->object, 0) : pointer_null(world);
    if (variable->object && world->program->objects[variable->object].may_be_null)
        pointer = pointer_fresh(state, pointer.targets, true, NO_ORIGIN);
    pointer.term = term_constant(variable->integer);
    if (variable->field_size > 0) {
        Field field = {term_constant(variable->field_offset), variable->field_size, NULL};
        pointer.field = arena_copy(state_arena(state), &field, sizeof field);
    }
    return pointer;
}

Value frame_read(const Frame *frame, State *state, VariableId id) {
    const Variable *variable = &frame->function->variables[id];
    if (id == 0)
        return (Value){0};
    switch ((VariableKind)variable->kind) {
    case VARIABLE_DEFINED: {
        const Carried *carried = state->carried ? map_get(state->carried, id) : NULL;
        return carried ? carried->value : frame->registers[id];
    }
    case VARIABLE_INTEGER:
        return value_of_term(term_constant(variable->integer), variable->type);
    case VARIABLE_FLOAT: {
        Origin origin = origin_here(&state->world->symbols, EVIDENCE_CONSTANT);
        return value_of_term(float_fresh(&state->numbers, variable->real, origin), variable->type);
    }
    case VARIABLE_ADDRESS:
        if (variable->type.kind == TYPE_POINTER)
            return read_address(state, variable);
        break;
    case VARIABLE_ARBITRARY:
        break;
    }
    return value_arbitrary(state, variable->type, NO_ORIGIN);
}

static void keep_alive(const Frame *frame, SymbolId id, LocationId until) {
    Symbol *symbol = symbol_at(&frame->analyzer->world.symbols, id);
    if (id > frame->last_outer_symbol && (symbol->frame != frame->serial || symbol->live_until < until)) {
        symbol->frame = frame->serial;
        symbol->live_until = until;
    }
}

static void observe(const State *state, const Value *value, Interval *hull) {
    if (value->type.kind != TYPE_INTEGER)
        return;
    Interval values = machine_interval(&state->numbers, value->term, value->type.bits);
    *hull = hull->bits ? interval_join(*hull, values) : values;
}

void frame_write(const Frame *frame, const State *state, VariableId id, const Value *value) {
    if (id == 0)
        return;
    const Variable *variable = &frame->function->variables[id];
    frame->registers[id] = *value;
    frame->registers[id].type = variable->type;
    if (frame->hulls)
        observe(state, &frame->registers[id], &frame->hulls[id]);
    if (term_is_constant(value->term))
        return;
    keep_alive(frame, value->term.symbol, variable->live_until);
    const Symbol *symbol = symbol_at(&frame->analyzer->world.symbols, value->term.symbol);
    const Linear *sum = symbol->kind == SYMBOL_SUM ? symbol->definition : NULL;
    for (uint32_t i = 0; sum && i < sum->count; i++)
        keep_alive(frame, sum->dimensions[i], variable->live_until);
}

bool frame_symbol_is_live(void *live_symbols, Dimension id) {
    const LiveSymbols *live = live_symbols;
    const Symbol *symbol = symbol_at(&live->frame->analyzer->world.symbols, id);
    if (live->is_at_loop_head && id > live->last_before_loop)
        return live->loop && symbol->loop == live->loop;
    return id <= live->frame->last_outer_symbol ||
           (symbol->frame == live->frame->serial && symbol->live_until >= live->location);
}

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
    info->activations++;
    analyzer->depth++;
    Value result = frame.is_flat ? flat_run(&frame, state) : run_body(&frame, state, arguments);
    state->carried = carried;
    analyzer->depth--;
    info->activations--;
    arena_release(analyzer->frames, mark);
    return result;
}
