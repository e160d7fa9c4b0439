#include "plugin/program/cfa/liveness.h"

#include "plugin/program/cfa/operands.h"

#define NO_EDGE UINT32_MAX

// Where a variable is defined: on an edge that leaves `location`, or else at the location itself.
typedef struct {
    LocationId location;
    EdgeId edge;
} DefinitionPoint;

static const DefinitionPoint *find_origins(Arena *arena, const Function *function) {
    DefinitionPoint *origins = ARENA_NEW(arena, DefinitionPoint, function->variable_count);
    for (VariableId id = 0; id < function->variable_count; id++)
        origins[id].edge = NO_EDGE;
    for (LocationId id = 0; id < function->location_count; id++)
        for (uint32_t i = 0; i < function->locations[id].phi_count; i++)
            origins[function->locations[id].phis[i]].location = id;
    for (EdgeId id = 0; id < function->edge_count; id++) {
        const Edge *edge = &function->edges[id];
        for (uint32_t i = 0; i < edge->operation_count; i++)
            if (edge->operations[i].result)
                origins[edge->operations[i].result] = (DefinitionPoint){edge->source, id};
    }
    return origins;
}

typedef void UseVisitor(void *context, VariableId variable, EdgeId edge);

static inline void each_use(const Function *function, EdgeId id, UseVisitor *visit, void *context) {
    const Edge *edge = &function->edges[id];
    for (uint32_t i = 0; i < edge->operation_count; i++) {
        for (uint32_t k = 0; k < operand_count(&edge->operations[i]); k++) {
            VariableId operand = operand_at(&edge->operations[i], k);
            if (operand)
                visit(context, operand, id);
        }
    }
    for (uint32_t i = 0; i < function->locations[edge->target].phi_count; i++)
        visit(context, edge->arguments[i], id);
}

typedef struct {
    Function *function;
    const DefinitionPoint *origins;
    LocationId *open_heads; // of the loops around the current location, outermost first
    uint32_t depth;
} LivenessSweep;

// The depth of the outermost open loop that starts after the location.
static uint32_t first_loop_after(const LivenessSweep *sweep, LocationId location) {
    uint32_t low = 0;
    uint32_t high = sweep->depth;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (sweep->open_heads[middle] > location)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static void extend_to_use(void *context, VariableId id, EdgeId edge) {
    const LivenessSweep *sweep = context;
    Function *function = sweep->function;
    uint32_t loop = first_loop_after(sweep, sweep->origins[id].location);
    LocationId end = loop < sweep->depth ? function->locations[sweep->open_heads[loop]].loop_end - 1
                                         : function->edges[edge].source;
    if (function->variables[id].live_until < end)
        function->variables[id].live_until = end;
}

void liveness_mark_ends(Arena *scratch, Function *function) {
    ArenaMark mark = arena_mark(scratch);
    LivenessSweep sweep = {function, find_origins(scratch, function),
                           ARENA_NEW(scratch, LocationId, function->location_count), 0};
    for (VariableId id = 0; id < function->variable_count; id++)
        function->variables[id].live_until = sweep.origins[id].location;
    for (LocationId id = 0; id < function->location_count; id++) {
        const Location *location = &function->locations[id];
        while (sweep.depth && function->locations[sweep.open_heads[sweep.depth - 1]].loop_end <= id)
            sweep.depth--;
        if (location->loop_end)
            sweep.open_heads[sweep.depth++] = id;
        for (uint32_t i = 0; i < location->edge_count; i++)
            each_use(function, location->first_edge + i, extend_to_use, &sweep);
    }
    arena_release(scratch, mark);
}

typedef VECTOR(EdgeId) EdgeList;

typedef struct {
    Arena *arena;
    const Function *function;
    const DefinitionPoint *origins;
    EdgeList *pending; // for each variable, edges that need its value
    VariableList *live;
} LivenessSearch;

static bool is_named(const Variable *variable) {
    return variable->name && variable->kind == VARIABLE_DEFINED;
}

static void record_use(void *context, VariableId id, EdgeId edge) {
    LivenessSearch *search = context;
    if (is_named(&search->function->variables[id]))
        VECTOR_PUSH(search->arena, search->pending[id], edge);
}

// Returns whether that is news. Variables are handled in ascending order, so only the last can be equal.
static bool set_live(LivenessSearch *search, VariableId id, LocationId location) {
    VariableList *list = &search->live[location];
    if (list->count && list->items[list->count - 1] == id)
        return false;
    VECTOR_PUSH(search->arena, *list, id);
    return true;
}

static void walk_back_from_uses(LivenessSearch *search, VariableId id) {
    const Function *function = search->function;
    DefinitionPoint origin = search->origins[id];
    if (origin.edge == NO_EDGE && id > function->parameter_count)
        set_live(search, id, origin.location);
    EdgeList *pending = &search->pending[id];
    while (pending->count) {
        EdgeId edge = pending->items[--pending->count];
        if (edge == origin.edge || !set_live(search, id, function->edges[edge].source))
            continue;
        const Location *source = &function->locations[function->edges[edge].source];
        for (uint32_t i = 0; i < source->incoming_count; i++)
            VECTOR_PUSH(search->arena, *pending, source->incoming[i]);
    }
}

const VariableList *liveness_of_named_variables(Arena *arena, const Function *function) {
    LivenessSearch search = {arena, function, find_origins(arena, function),
                             ARENA_NEW(arena, EdgeList, function->variable_count),
                             ARENA_NEW(arena, VariableList, function->location_count)};
    for (EdgeId edge = 0; edge < function->edge_count; edge++)
        each_use(function, edge, record_use, &search);
    for (VariableId id = 1; id < function->variable_count; id++)
        if (is_named(&function->variables[id]))
            walk_back_from_uses(&search, id);
    return search.live;
}
