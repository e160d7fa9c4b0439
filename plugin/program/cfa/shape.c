#include "plugin/program/cfa/shape.h"

const Function *function_named_by(const Program *program, const Variable *variable) {
    if (variable->kind != VARIABLE_ADDRESS || !variable->object || variable->integer != 0 ||
        program->objects[variable->object].kind != OBJECT_FUNCTION)
        return NULL;
    return &program->functions[program->objects[variable->object].function];
}

bool function_has_loops(const Function *function) {
    for (LocationId id = 0; id < function->location_count; id++)
        if (function->locations[id].loop_end)
            return true;
    return false;
}

// An edge enters a loop from the side if its source lies before the innermost head above its target.
bool function_is_irreducible(Arena *scratch, const Function *function) {
    ArenaMark mark = arena_mark(scratch);
    LocationId *heads = ARENA_NEW(scratch, LocationId, function->location_count);
    size_t depth = 0;
    bool is_found = false;
    for (LocationId id = 0; id < function->location_count && !is_found; id++) {
        const Location *location = &function->locations[id];
        while (depth && function->locations[heads[depth - 1]].loop_end <= id)
            depth--;
        for (uint32_t i = 0; depth && i < location->incoming_count; i++)
            is_found |= function->edges[location->incoming[i]].source < heads[depth - 1];
        if (location->loop_end)
            heads[depth++] = id;
    }
    arena_release(scratch, mark);
    return is_found;
}
