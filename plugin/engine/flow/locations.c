#include "plugin/engine/flow/locations.h"

#include "plugin/engine/checks/assumptions.h"
#include "plugin/engine/checks/checks.h"
#include "plugin/engine/core/ceiling.h"
#include "plugin/engine/flow/flat.h"
#include "plugin/engine/flow/invariants.h"
#include "plugin/engine/flow/operations.h"

static State unreachable_state(const Frame *frame) {
    State state = state_empty(&frame->analyzer->world);
    state.numbers.is_reachable = false;
    return state;
}

Path path_begin(const Frame *frame, LocationId location) {
    size_t count = frame->function->locations[location].phi_count;
    return (Path){.state = unreachable_state(frame),
                  .values = count ? arena_allocate(frame->analyzer->frames, count * sizeof(Value)) : NULL};
}

static EdgeSelection selection_of(const Edge *edge) {
    if (edge->failed_assertion)
        return EDGES_FAILED;
    return edge->target <= edge->source ? EDGES_BACK : EDGES_FORWARD;
}

// Where a constant that the edge assigns was written: most likely by the last statement on it.
static SiteId site_of_arguments(const Edge *edge) {
    return edge->site || !edge->operation_count ? edge->site
                                                : edge->operations[edge->operation_count - 1].site;
}

static void follow_edge(const Frame *frame, EdgeId id, Path *path) {
    const Edge *edge = &frame->function->edges[id];
    const Location *target = &frame->function->locations[edge->target];
    path->state = frame->arrivals[id];
    path->site = frame->analyzer->world.symbols.site = site_of_arguments(edge);
    for (uint32_t i = 0; i < target->phi_count; i++) {
        path->values[i] = (Value){0};
        if (!frame_has_variable(frame, target->phis[i]))
            continue;
        path->values[i] = frame_read(frame, &path->state, edge->arguments[i]);
        path->values[i].type = frame->function->variables[target->phis[i]].type;
    }
}

static void join_at(const Frame *frame, LocationId location, size_t value_count, Path *left, Path *right) {
    LiveSymbols live = {.frame = frame, .location = location};
    merge_paths(&(PathMerge){.value_count = value_count, .is_live = frame_symbol_is_live, .liveness = &live},
                left, right);
}

void location_gather(const Frame *frame, LocationId id, EdgeSelection selection, Path *path) {
    const Location *location = &frame->function->locations[id];
    ArenaMark mark = arena_mark(frame->analyzer->frames);
    Path other = path_begin(frame, id);
    for (uint32_t i = 0; i < location->incoming_count; i++) {
        EdgeId edge = location->incoming[i];
        if (selection_of(&frame->function->edges[edge]) != selection ||
            !state_is_reachable(&frame->arrivals[edge]))
            continue;
        if (!state_is_reachable(&path->state)) {
            follow_edge(frame, edge, path);
        } else if (frame->is_flat) {
            flat_cover_all_paths(frame, id, path);
            break;
        } else if (!ceiling_ends_run(frame->analyzer, frame->function)) {
            follow_edge(frame, edge, &other);
            join_at(frame, id, location->phi_count, path, &other);
        }
    }
    arena_release(frame->analyzer->frames, mark);
}

static const Edge *failed_assertion_into(const Function *function, const Location *location) {
    for (uint32_t i = 0; i < location->incoming_count; i++)
        if (function->edges[location->incoming[i]].failed_assertion)
            return &function->edges[location->incoming[i]];
    return NULL;
}

void location_arrive(const Frame *frame, LocationId id, Path *path) {
    location_gather(frame, id, EDGES_FORWARD, path);
    // No path leaves the exit.
    if (id == frame->function->exit && state_is_reachable(&path->state))
        assumptions_note_passed(frame->analyzer, frame->function, id);
    const Edge *failed = failed_assertion_into(frame->function, &frame->function->locations[id]);
    if (!failed)
        return;
    const State *failing = &frame->arrivals[failed - frame->function->edges];
    bool may_hold = state_is_reachable(&path->state);
    if (!may_hold && !state_is_reachable(failing))
        return;
    Alarm alarm = check_assertion(failing, may_hold, failed->failed_assertion);
    frame->analyzer->world.symbols.site = failed->site;
    check_report(frame->analyzer, RULE_ASSERTION, &alarm);
    // An assertion that always fails would otherwise hide all that follows it.
    if (!may_hold)
        location_gather(frame, id, EDGES_FAILED, path);
}

static bool may_walk_memory(const Frame *frame, const Operation *operation) {
    if (operation->kind == OPERATION_CALL || operation->kind == OPERATION_HAVOC)
        return true;
    if (operation->kind == OPERATION_LOAD || operation->kind == OPERATION_ALLOCATE ||
        frame->function->variables[operation->a].kind != VARIABLE_DEFINED)
        return false;
    const Value *target = &frame->registers[operation->a];
    return target->type.kind != TYPE_POINTER || targets_have_unknown(target->targets);
}

static void run_operation(const Frame *frame, const Operation *operation, State *state) {
    if (operation->kind >= OPERATION_HAVOC && may_walk_memory(frame, operation))
        state->world->visits += map_count(state->blocks);
    operation_run(frame, state, operation);
    if (frame->is_flat)
        flat_drop_memory(frame, state, operation->result);
    if (ceiling_ends_run(frame->analyzer, frame->function))
        state->numbers.is_reachable = false;
}

static void run_edge(const Frame *frame, const Edge *edge, State *state) {
    state->numbers.is_reachable &= !ceiling_ends_run(frame->analyzer, frame->function);
    for (uint32_t i = 0; i < edge->operation_count && state_is_reachable(state); i++)
        if (!frame->slice || slice_has_operation(frame->slice, frame->function, &edge->operations[i]))
            run_operation(frame, &edge->operations[i], state);
}

void location_leave(const Frame *frame, LocationId id, const Path *path) {
    const Location *location = &frame->function->locations[id];
    if (state_is_reachable(&path->state)) {
        for (uint32_t i = 0; i < location->phi_count; i++)
            if (frame_has_variable(frame, location->phis[i]))
                frame_write(frame, &path->state, location->phis[i], &path->values[i]);
        assumptions_note_passed(frame->analyzer, frame->function, id);
        if (frame->analyzer->overlay)
            frame->analyzer->overlay->at_location(frame, &path->state, id);
        if (frame->analyzer->recording.invariants)
            invariants_observe(frame, id, &path->state);
    }
    for (EdgeId edge = location->first_edge; edge < location->first_edge + location->edge_count; edge++) {
        frame->arrivals[edge] = path->state;
        run_edge(frame, &frame->function->edges[edge], &frame->arrivals[edge]);
    }
}

static bool only_tests(const Function *function, const Edge *edge, VariableId variable) {
    for (uint32_t i = 0; i < edge->operation_count; i++)
        if (edge->operations[i].kind != OPERATION_ASSUME)
            return false;
    for (uint32_t i = 0; i < function->locations[edge->target].phi_count; i++)
        if (edge->arguments[i] == variable)
            return false;
    return edge->operation_count > 0;
}

// Whether the location only merges the outcomes of `&&` or `||` to branch on them again.
static bool is_short_circuit_join(const Function *function, LocationId id) {
    const Location *location = &function->locations[id];
    if (location->phi_count != 1 || location->edge_count != 2 ||
        function->variables[location->phis[0]].live_until > id || failed_assertion_into(function, location))
        return false;
    return only_tests(function, &function->edges[location->first_edge], location->phis[0]) &&
           only_tests(function, &function->edges[location->first_edge + 1], location->phis[0]);
}

// Takes each incoming path to the branch that it selects, without merging it with those that go elsewhere.
static void run_short_circuit_join(const Frame *frame, LocationId id) {
    const Location *location = &frame->function->locations[id];
    for (EdgeId edge = location->first_edge; edge < location->first_edge + location->edge_count; edge++) {
        Value selector;
        Path taken = {.state = unreachable_state(frame)}, one = {.values = &selector};
        for (uint32_t i = 0; i < location->incoming_count; i++) {
            if (!state_is_reachable(&frame->arrivals[location->incoming[i]]))
                continue;
            follow_edge(frame, location->incoming[i], &one);
            frame_write(frame, &one.state, location->phis[0], &selector);
            run_edge(frame, &frame->function->edges[edge], &one.state);
            join_at(frame, id, 0, &taken, &one);
        }
        frame->arrivals[edge] = taken.state;
    }
}

void location_run(const Frame *frame, LocationId id) {
    if (!frame_has_location(frame, id)) {
        location_leave(frame, id, &(Path){.state = unreachable_state(frame)});
    } else if (is_short_circuit_join(frame->function, id)) {
        run_short_circuit_join(frame, id);
    } else {
        Path path = path_begin(frame, id);
        location_arrive(frame, id, &path);
        location_leave(frame, id, &path);
    }
}
