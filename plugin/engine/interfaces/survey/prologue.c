#include "plugin/engine/interfaces/survey/prologue.h"

static bool is_doomed(const Function *function, const bool *doomed, const Location *location) {
    for (EdgeId id = location->first_edge; id < location->first_edge + location->edge_count; id++)
        if (!function->edges[id].failed_assertion && !doomed[function->edges[id].target])
            return false;
    return location->edge_count > 0;
}

// A condition with `&&` or `||` may be merged into a phi before it is branched on.
static void mark_condition(const Function *function, bool *is_asserted, const Location *home, VariableId id) {
    is_asserted[id] = true;
    for (uint32_t i = 0; i < home->phi_count; i++) {
        for (uint32_t j = 0; home->phis[i] == id && j < home->incoming_count; j++) {
            const Edge *edge = &function->edges[home->incoming[j]];
            is_asserted[edge->arguments[i]] = true;
            for (uint32_t k = 0; k < edge->operation_count; k++)
                if (edge->operations[k].kind == OPERATION_ASSUME)
                    is_asserted[edge->operations[k].a] = true;
        }
    }
}

const bool *asserted_tests(Arena *arena, const Function *function) {
    bool *doomed = ARENA_NEW(arena, bool, function->location_count),
         *is_asserted = ARENA_NEW(arena, bool, function->variable_count);
    for (LocationId id = function->location_count; id-- > 0;)
        doomed[id] = is_doomed(function, doomed, &function->locations[id]);
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++)
        for (uint32_t i = 0; (edge->failed_assertion || doomed[edge->target]) && i < edge->operation_count;
             i++)
            if (edge->operations[i].kind == OPERATION_ASSUME)
                mark_condition(function, is_asserted, &function->locations[edge->source],
                               edge->operations[i].a);
    return is_asserted;
}

static bool only_computes(const Edge *edge) {
    for (uint32_t i = 0; i < edge->operation_count; i++)
        if (edge->operations[i].kind == OPERATION_CALL || edge->operations[i].kind == OPERATION_CHECK ||
            (edge->operations[i].kind == OPERATION_HAVOC && !edge->operations[i].is_uninitialised))
            return edge->operations[i].kind == OPERATION_CHECK &&
                   edge->operations[i].variant >= CHECK_ACCESS &&
                   edge->operations[i].variant <= CHECK_NOT_NULL;
    return true;
}

LocationId prologue_end(const Function *function) {
    LocationId end = 0, furthest = 0, joined = 0;
    for (const Edge *edge = function->edges; edge < function->edges + function->edge_count; edge++) {
        // All paths pass a location that no earlier edge leads beyond.
        if (edge->source == joined && furthest == joined)
            end = joined;
        if (!only_computes(edge) || function->locations[edge->source].loop_end)
            break;
        furthest = edge->target > furthest ? edge->target : furthest;
        joined = edge->failed_assertion ? edge->target : joined;
    }
    return end;
}
