#include "plugin/engine/interfaces/survey/leaves.h"

FunctionReading reading_of(Arena *scratch, Model *model, Routine *routine) {
    const Function *function = routine->function;
    FunctionReading reading = {
        model, routine, function, ARENA_NEW(scratch, const Location *, function->variable_count), {0}};
    for (const Location *location = function->locations;
         location < function->locations + function->location_count; location++)
        for (uint32_t i = 0; i < location->phi_count; i++)
            reading.phi_homes[location->phis[i]] = location;
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++)
        for (uint32_t i = 0; i < edge->operation_count; i++)
            VECTOR_PUSH(scratch, reading.operations, &edge->operations[i]);
    return reading;
}

static bool has_variable(const Variables *set, VariableId id) {
    for (uint32_t i = 0; i < set->count; i++)
        if (set->items[i] == id)
            return true;
    return false;
}

static bool add_variable(Lineage *lineage, Variables *set, VariableId id) {
    if (has_variable(set, id))
        return false;
    lineage->is_cut |= set->count == MOST_TRACED;
    if (set->count == MOST_TRACED)
        return false;
    set->items[set->count++] = id;
    return true;
}

bool variables_meet(const Variables *a, const Variables *b) {
    for (uint32_t i = 0; i < a->count; i++)
        if (has_variable(b, a->items[i]))
            return true;
    return false;
}

static void trace(const FunctionReading *reading, Lineage *lineage, VariableId id);

static void trace_phi(const FunctionReading *reading, Lineage *lineage, VariableId id) {
    // Each use traces the phi anew, so a huge switch would take quadratic time.
    enum { MOST_INCOMING = 512 };
    const Location *home = reading->phi_homes[id];
    lineage->is_cut |= home->incoming_count > MOST_INCOMING;
    uint32_t index = 0;
    while (home->phis[index] != id)
        index++;
    lineage->has_phi = true;
    for (uint32_t i = 0; i < home->incoming_count && !lineage->is_cut; i++)
        trace(reading, lineage, reading->function->edges[home->incoming[i]].arguments[index]);
}

static void note_offset(Lineage *lineage, const Operation *operation) {
    if (operation->selects_member || operation->variant == ASSIGN_FIELD) {
        lineage->indices.count = 0;
        lineage->is_moved = lineage->steps_in_bytes = false;
        return;
    }
    lineage->is_moved |= operation->b || operation->offset;
    lineage->steps_back |= !operation->b && operation->offset < 0;
    lineage->steps_in_bytes |= (operation->b && operation->size == 1) || operation->offset < 0;
    if (operation->b)
        add_variable(lineage, &lineage->indices, operation->b);
}

static bool trace_assignment(const FunctionReading *reading, Lineage *lineage, const Operation *operation) {
    bool is_linear = operation->variant == ASSIGN_ARITHMETIC &&
                     (operation->arithmetic <= ARITHMETIC_MUL || operation->arithmetic == ARITHMETIC_SHL);
    if (operation->variant == ASSIGN_SELECT) {
        trace(reading, lineage, operation->b);
        trace(reading, lineage, operation->c);
        return true;
    }
    if (operation->variant == ASSIGN_OFFSET || operation->variant == ASSIGN_FIELD)
        note_offset(lineage, operation);
    else if (!is_linear && operation->variant != ASSIGN_COPY && operation->variant != ASSIGN_RESIZE)
        return false;
    lineage->is_moved |= is_linear;
    trace(reading, lineage, operation->a);
    if (is_linear)
        trace(reading, lineage, operation->b);
    return true;
}

static void trace(const FunctionReading *reading, Lineage *lineage, VariableId id) {
    const Variable *variable = &reading->function->variables[id];
    if (id && (variable->kind == VARIABLE_ADDRESS || variable->kind == VARIABLE_ARBITRARY))
        add_variable(lineage, &lineage->leaves, id);
    if (!id || variable->kind != VARIABLE_DEFINED || !add_variable(lineage, &lineage->passed, id))
        return;
    const Operation *definition = variable->definition;
    if (reading->phi_homes[id])
        trace_phi(reading, lineage, id);
    else if (!definition || definition->kind != OPERATION_ASSIGN ||
             !trace_assignment(reading, lineage, definition))
        add_variable(lineage, &lineage->leaves, id);
}

Lineage lineage_of(const FunctionReading *reading, VariableId id) {
    Lineage lineage = {0};
    trace(reading, &lineage, id);
    return lineage;
}

Place *member_of(const FunctionReading *reading, const Operation *operation) {
    return operation->member
               ? member_place(reading->model,
                              reading->routine->file->map.members[path_member(operation->member)])
               : NULL;
}

Place *place_of_leaf(const FunctionReading *reading, VariableId id) {
    if (id <= reading->function->parameter_count)
        return reading->routine->places[id - 1];
    const Operation *definition = reading->function->variables[id].definition;
    return definition && definition->kind == OPERATION_LOAD ? member_of(reading, definition) : NULL;
}
