#include "plugin/engine/core/slice.h"

typedef struct {
    const Function *function;
    const bool *is_target;
    bool targets_calls;
    Slice slice;
    Arena *arena;
    const Location **home; // of each phi, by variable
    VECTOR(VariableId) pending;
} Slicer;

static bool has_target(const Slicer *slicer, const Edge *edge) {
    for (uint32_t i = 0; i < edge->operation_count; i++)
        if (slicer->is_target[edge->operations[i].site] ||
            (slicer->targets_calls && edge->operations[i].kind == OPERATION_CALL))
            return true;
    return false;
}

// The locations from which a target is reached. An assertion is judged where its failing edge ends.
static void keep_locations(Slicer *slicer) {
    const Function *function = slicer->function;
    bool *is_kept = slicer->slice.has_location;
    VECTOR(LocationId) pending = {0};
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        if (edge->failed_assertion && slicer->is_target[edge->site])
            VECTOR_PUSH(slicer->arena, pending, edge->target);
        if (has_target(slicer, edge))
            VECTOR_PUSH(slicer->arena, pending, edge->source);
    }
    while (pending.count) {
        LocationId id = pending.items[--pending.count];
        for (uint32_t i = 0; !is_kept[id] && i < function->locations[id].incoming_count; i++)
            VECTOR_PUSH(slicer->arena, pending, function->edges[function->locations[id].incoming[i]].source);
        is_kept[id] = true;
    }
}

static void need(Slicer *slicer, VariableId id) {
    if (id && !slicer->slice.has_variable[id]) {
        slicer->slice.has_variable[id] = true;
        VECTOR_PUSH(slicer->arena, slicer->pending, id);
    }
}

static void need_operands(Slicer *slicer, const Operation *operation) {
    need(slicer, operation->a);
    need(slicer, operation->b);
    need(slicer, operation->c);
    for (uint32_t i = 0; i < operation->argument_count; i++)
        need(slicer, operation->arguments[i]);
}

static bool only_computes(const Operation *operation) {
    return operation->kind == OPERATION_ASSIGN || operation->kind == OPERATION_LOAD;
}

// Tests and effects on memory may bear on any target, so they all stay.
static void need_roots(Slicer *slicer, const Edge *edge) {
    for (const Operation *operation = edge->operations; operation < edge->operations + edge->operation_count;
         operation++)
        if (operation->kind == OPERATION_CHECK ? slicer->is_target[operation->site]
                                               : !only_computes(operation))
            need_operands(slicer, operation);
}

static void need_arguments(Slicer *slicer, VariableId phi) {
    const Location *location = slicer->home[phi];
    uint32_t index = 0;
    while (location->phis[index] != phi)
        index++;
    for (uint32_t i = 0; i < location->incoming_count; i++)
        need(slicer, slicer->function->edges[location->incoming[i]].arguments[index]);
}

Slice slice_function(Arena *arena, const Function *function, const bool *is_target, bool targets_calls) {
    Slice slice = {ARENA_NEW(arena, bool, function->variable_count),
                   ARENA_NEW(arena, bool, function->location_count)};
    ArenaMark mark = arena_mark(arena);
    Slicer slicer = {function,      is_target,
                     targets_calls, slice,
                     arena,         .home = ARENA_NEW(arena, const Location *, function->variable_count)};
    keep_locations(&slicer);
    for (LocationId id = 0; id < function->location_count; id++) {
        const Location *location = &function->locations[id];
        for (uint32_t i = 0; i < location->phi_count; i++)
            slicer.home[location->phis[i]] = location;
        for (uint32_t i = 0; slice.has_location[id] && i < location->edge_count; i++)
            need_roots(&slicer, &function->edges[location->first_edge + i]);
    }
    while (slicer.pending.count) {
        VariableId id = slicer.pending.items[--slicer.pending.count];
        if (function->variables[id].definition)
            need_operands(&slicer, function->variables[id].definition);
        else if (slicer.home[id])
            need_arguments(&slicer, id);
    }
    arena_release(arena, mark);
    return slice;
}

static bool can_read(const Slice *slice, const Function *function, VariableId id) {
    return id == 0 || function->variables[id].kind != VARIABLE_DEFINED || slice->has_variable[id];
}

// Any check whose operands are there is run, since what follows may rely on its having passed.
bool slice_has_operation(const Slice *slice, const Function *function, const Operation *operation) {
    if (operation->kind == OPERATION_CHECK)
        return can_read(slice, function, operation->a) && can_read(slice, function, operation->b);
    return !only_computes(operation) || slice->has_variable[operation->result];
}
