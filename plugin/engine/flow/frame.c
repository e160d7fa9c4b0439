#include "plugin/engine/flow/frame.h"

#include "plugin/state/memory/block.h"
#include "plugin/state/numbers/floats.h"
#include "plugin/state/numbers/machine.h"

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
        const Value *value = carried ? &carried->value : &frame->registers[id];
        return value->room ? pointer_resolved(&state->numbers, value) : *value;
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

static void keep_term_alive(const Frame *frame, Term term, LocationId until) {
    if (term_is_constant(term))
        return;
    keep_alive(frame, term.symbol, until);
    const Symbol *symbol = symbol_at(&frame->analyzer->world.symbols, term.symbol);
    const Linear *sum = symbol->kind == SYMBOL_SUM ? symbol->definition : NULL;
    for (uint32_t i = 0; sum && i < sum->count; i++)
        keep_alive(frame, sum->dimensions[i], until);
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
    ASSERT(assertions_of(state),
           id < frame->function->variable_count && types_match(value->type, variable->type));
    ASSERT(assertions_of(state),
           value->term.symbol <= state->world->symbols.count && value->base <= state->world->symbols.count);
    frame->registers[id] = *value;
    frame->registers[id].type = variable->type;
    if (frame->hulls)
        observe(state, &frame->registers[id], &frame->hulls[id]);
    keep_term_alive(frame, value->term, variable->live_until);
    if (value->room) {
        keep_term_alive(frame, value->room->begin, variable->live_until);
        keep_term_alive(frame, value->room->end, variable->live_until);
    }
}

bool frame_symbol_is_live(void *live_symbols, Dimension id) {
    const LiveSymbols *live = live_symbols;
    const Symbol *symbol = symbol_at(&live->frame->analyzer->world.symbols, id);
    if (live->is_at_loop_head && id > live->last_before_loop)
        return live->loop && symbol->loop == live->loop;
    return id <= live->frame->last_outer_symbol ||
           (symbol->frame == live->frame->serial && symbol->live_until >= live->location);
}
