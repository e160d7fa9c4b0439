#include "plugin/engine/flow/exits.h"

Exits exits_of_loop(const Frame *frame, LocationId head) {
    const Function *function = frame->function;
    const Location *first = &function->locations[head], *last = &function->locations[first->loop_end - 1];
    return (Exits){frame, head, &function->edges[first->first_edge],
                   &function->edges[last->first_edge + last->edge_count], NULL};
}

static LocationId end_of(const Exits *exits) {
    return exits->frame->function->locations[exits->head].loop_end;
}

static State *arrival_of(const Exits *exits, const Edge *edge) {
    return &exits->frame->arrivals[edge - exits->frame->function->edges];
}

bool exits_contain(const Exits *exits, const Edge *edge) {
    return edge->target < exits->head || edge->target >= end_of(exits);
}

bool exits_are_all_closed(const Exits *exits) {
    bool has_exit = false;
    for (const Edge *edge = exits->edges; edge < exits->edges_end; edge++) {
        if (exits_contain(exits, edge) && state_is_reachable(arrival_of(exits, edge)))
            return false;
        has_exit |= exits_contain(exits, edge);
    }
    return has_exit;
}

static bool is_read_after(const Exits *exits, const Edge *exit, VariableId id) {
    const Function *function = exits->frame->function;
    for (uint32_t i = 0; i < function->locations[exit->target].phi_count; i++)
        if (exit->arguments[i] == id)
            return true;
    return function->variables[id].live_until >= end_of(exits);
}

// A register that was never written is opaque, and no path reads it.
static void carry(const Exits *exits, const Edge *exit, VariableId id, State *state) {
    if (id == 0 || !is_read_after(exits, exit, id))
        return;
    Carried carried = {frame_read(exits->frame, state, id), exits->head};
    if (carried.value.type.kind != TYPE_OPAQUE)
        state->carried = map_set(state_arena(state), state->carried, id,
                                 arena_copy(state_arena(state), &carried, sizeof carried));
}

static State with_registers(const Exits *exits, const Edge *exit) {
    const Function *function = exits->frame->function;
    State state = *arrival_of(exits, exit);
    for (LocationId id = exits->head; id <= exit->source; id++)
        for (uint32_t i = 0; i < function->locations[id].phi_count; i++)
            carry(exits, exit, function->locations[id].phis[i], &state);
    for (const Edge *edge = exits->edges; edge <= exit; edge++)
        for (uint32_t i = 0; i < edge->operation_count; i++)
            carry(exits, exit, edge->operations[i].result, &state);
    state_charge(&state, (uint64_t)(exit - exits->edges));
    return state;
}

void exits_keep(Exits *exits) {
    const Frame *frame = exits->frame;
    if (!exits->early)
        exits->early = ARENA_NEW(frame->analyzer->world.symbols.space.arena, State,
                                 (size_t)(exits->edges_end - exits->edges));
    for (const Edge *edge = exits->edges; edge < exits->edges_end; edge++) {
        if (!exits_contain(exits, edge) || !state_is_reachable(arrival_of(exits, edge)))
            continue;
        State *early = &exits->early[edge - exits->edges];
        Path all = {.state = *early}, latest = {.state = with_registers(exits, edge)};
        LiveSymbols live = {.frame = frame, .location = edge->source};
        merge_paths(&(PathMerge){.is_live = frame_symbol_is_live, .liveness = &live}, &all, &latest);
        *early = all.state;
    }
}

void exits_restore(Exits *exits) {
    if (!exits->early)
        return;
    exits_keep(exits);
    for (const Edge *edge = exits->edges; edge < exits->edges_end; edge++)
        if (state_is_reachable(&exits->early[edge - exits->edges]))
            *arrival_of(exits, edge) = exits->early[edge - exits->edges];
}

typedef struct {
    LocationId head;
    State *state;
} InnerLoopScan;

static bool forget_if_inner(void *context, uint32_t id, const void *value) {
    const InnerLoopScan *forgetting = context;
    State *state = forgetting->state;
    if (((const Carried *)value)->head >= forgetting->head)
        state->carried = map_set(state_arena(state), state->carried, id, NULL);
    return true;
}

void exits_forget_inner(const Exits *exits, State *state) {
    if (state_is_reachable(state))
        map_each(state->carried, forget_if_inner, &(InnerLoopScan){exits->head, state});
}
