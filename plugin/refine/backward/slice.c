// Chooses the variables. Any choice is sound: one that is left out may have any of its values at each use.
#include "plugin/refine/backward/slice.h"

enum { MOST_SOURCES = 4 };

// Which branches bring their operands in.
typedef enum { BRANCHES_NONE, BRANCHES_RELATED, BRANCHES_ALL } Branches;

typedef struct {
    BackwardSlice *slice;
    Branches branches;
    uint32_t limit;
} Chooser;

bool slice_can_model(const BackwardSlice *slice, VariableId variable) {
    Type type = slice_type(slice, variable);
    return variable && type.kind == TYPE_INTEGER && type.bits <= SLICE_BITS;
}

Interval slice_values(const BackwardSlice *slice, VariableId variable) {
    const Variable *v = &slice->function->variables[variable];
    if (v->kind == VARIABLE_INTEGER)
        return interval_constant(v->type.bits, v->integer);
    const Interval *known = slice->values && v->kind == VARIABLE_DEFINED ? &slice->values[variable] : NULL;
    return known && known->bits == v->type.bits && !known->is_empty ? *known : interval_full(v->type.bits);
}

bool slice_test_behind(const BackwardSlice *slice, VariableId truth, bool outcome, BackwardTest *test) {
    static const Comparison OPPOSITES[] = {
        [COMPARE_EQ] = COMPARE_NE,   [COMPARE_NE] = COMPARE_EQ,   [COMPARE_SLT] = COMPARE_SLE,
        [COMPARE_SLE] = COMPARE_SLT, [COMPARE_ULT] = COMPARE_ULE, [COMPARE_ULE] = COMPARE_ULT};
    const Operation *compare = slice->function->variables[truth].definition;
    if (!compare || compare->kind != OPERATION_ASSIGN || compare->variant != ASSIGN_COMPARE ||
        !slice_can_model(slice, truth))
        return false;
    *test = outcome ? (BackwardTest){compare->comparison, compare->a, compare->b}
                    : (BackwardTest){OPPOSITES[compare->comparison], compare->b, compare->a};
    return true;
}

bool slice_test_of_branch(const BackwardSlice *slice, const Operation *assumption, BackwardTest *test) {
    const Variable *b = &slice->function->variables[assumption->b];
    return assumption->variant == ASSUME_COMPARE && assumption->comparison <= COMPARE_NE &&
           b->kind == VARIABLE_INTEGER && b->integer == 0 &&
           slice_test_behind(slice, assumption->a, assumption->comparison == COMPARE_NE, test);
}

static void add_variable(const Chooser *chooser, VariableId id) {
    BackwardSlice *slice = chooser->slice;
    const Variable *variable = &slice->function->variables[id];
    if (slice->dimensions[id] || slice->dimension_count >= chooser->limit ||
        variable->kind != VARIABLE_DEFINED || !slice_can_model(slice, id))
        return;
    slice->dimensions[id] = (uint8_t)++slice->dimension_count;
    slice->axes[slice->dimension_count] =
        (Axis){.universe = interval_range(slice_values(slice, id), variable->type.is_signed),
               .variable = id,
               .live_until = variable->live_until,
               .is_input = slice->keeps_inputs && variable->name && id <= slice->function->parameter_count};
}

// What the variable is a conversion of, or is computed from with constants alone.
static VariableId source_of(const BackwardSlice *slice, VariableId id) {
    const Variable *variables = slice->function->variables;
    const Operation *definition = variables[id].definition;
    bool has_one = definition && definition->kind == OPERATION_ASSIGN && !definition->c &&
                   (!definition->b || variables[definition->b].kind == VARIABLE_INTEGER);
    return has_one ? definition->a : 0;
}

// Whether a test of it at `location` tells nothing: it comes from memory or a call, and is not read again.
static bool is_read_once(const BackwardSlice *slice, VariableId id, LocationId location) {
    for (unsigned depth = 0; depth < MOST_SOURCES; depth++, id = source_of(slice, id)) {
        const Variable *variable = &slice->function->variables[id];
        if (!id)
            return false;
        if (variable->kind != VARIABLE_DEFINED || !slice_can_model(slice, id))
            return true;
        if (!variable->definition || variable->live_until >= location ||
            (slice->keeps_inputs && variable->name))
            return false;
        if (variable->definition->kind != OPERATION_ASSIGN)
            return true;
    }
    return false;
}

static bool is_related(const BackwardSlice *slice, VariableId id) {
    for (unsigned depth = 0; id && depth < MOST_SOURCES; depth++, id = source_of(slice, id))
        if (slice->dimensions[id])
            return true;
    return false;
}

static void keep_alive(BackwardSlice *slice, VariableId id, LocationId until) {
    Axis *axis = &slice->axes[slice->dimensions[id]];
    axis->live_until = until > axis->live_until ? until : axis->live_until;
}

static void visit_branch(const Chooser *chooser, const Operation *assumption, LocationId location) {
    BackwardSlice *slice = chooser->slice;
    BackwardTest test = {.a = assumption->a, .b = assumption->b};
    slice_test_of_branch(slice, assumption, &test);
    bool is_wanted = chooser->branches == BRANCHES_ALL
                         ? !is_read_once(slice, test.a, location) || !is_read_once(slice, test.b, location)
                         : is_related(slice, test.a) || is_related(slice, test.b);
    if (is_wanted) {
        add_variable(chooser, test.a);
        add_variable(chooser, test.b);
    }
    keep_alive(slice, test.a, slice->function->variables[assumption->a].live_until);
    keep_alive(slice, test.b, slice->function->variables[assumption->a].live_until);
}

static bool is_in_loop(const Function *function, LocationId location) {
    for (LocationId head = 0; head <= location; head++)
        if (function->locations[head].loop_end > location)
            return true;
    return false;
}

static void visit_definition(const Chooser *chooser, const Operation *definition, LocationId location) {
    BackwardSlice *slice = chooser->slice;
    if (definition->kind == OPERATION_ASSIGN) {
        add_variable(chooser, definition->a);
        add_variable(chooser, definition->b);
        add_variable(chooser, definition->c);
    } else if (slice->keeps_inputs && definition->kind != OPERATION_HAVOC) {
        slice->axes[slice->dimensions[definition->result]].is_input =
            slice->function->variables[definition->result].name && !is_in_loop(slice->function, location);
    }
}

static void visit_operations(const Chooser *chooser, const Edge *edge, uint32_t count) {
    while (count--) {
        const Operation *operation = &edge->operations[count];
        if (operation->kind == OPERATION_ASSUME && chooser->branches != BRANCHES_NONE)
            visit_branch(chooser, operation, edge->source);
        else if (chooser->slice->dimensions[operation->result])
            visit_definition(chooser, operation, edge->source);
    }
}

static void visit_stop(const Chooser *chooser, uint32_t stop) {
    const BackwardSlice *slice = chooser->slice;
    const Location *location = slice_location(slice, stop);
    for (uint32_t i = 0; !slice->stops[stop].is_entry && i < location->incoming_count; i++) {
        const Edge *edge = slice_incoming(slice, location, i);
        if (edge->failed_assertion)
            continue;
        for (uint32_t j = 0; j < location->phi_count; j++)
            if (slice->dimensions[location->phis[j]])
                add_variable(chooser, edge->arguments[j]);
        visit_operations(chooser, edge, edge->operation_count);
    }
}

// Goes back from the check, and then through the rest of the loops around it.
static void visit_until_stable(const Chooser *chooser) {
    const BackwardSlice *slice = chooser->slice;
    uint32_t first = slice_stop_at(slice, slice->edge->source), known;
    do {
        known = slice->dimension_count;
        visit_operations(chooser, slice->edge, slice->position);
        for (uint32_t i = 0; i < slice->stop_count; i++)
            visit_stop(chooser, (first + slice->stop_count - i) % slice->stop_count);
    } while (slice->dimension_count > known);
}

static void add_checked(const Chooser *chooser) {
    BackwardSlice *slice = chooser->slice;
    add_variable(chooser, slice->check->a);
    add_variable(chooser, slice->check->b);
    for (uint32_t i = 0; i < slice->address.step_count; i++) {
        VariableId index = slice->address.steps[i]->b;
        add_variable(chooser, index);
        keep_alive(slice, index, slice->function->variables[slice->check->a].live_until);
    }
}

void slice_choose_dimensions(Arena *arena, BackwardSlice *slice) {
    slice->dimensions = ARENA_NEW(arena, uint8_t, slice->function->variable_count);
    // What the operands depend on comes first, but leaves room for the branches.
    Chooser operands = {slice, BRANCHES_NONE, SLICE_DIMENSIONS * 2 / 3};
    if (slice->check) {
        add_checked(&operands);
        visit_until_stable(&operands);
        visit_until_stable(&(Chooser){slice, BRANCHES_RELATED, SLICE_DIMENSIONS * 4 / 5});
    }
    visit_until_stable(&(Chooser){slice, BRANCHES_ALL, SLICE_DIMENSIONS});
}
