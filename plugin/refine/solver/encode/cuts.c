// One pass over a loop's body that stands for any iteration.
#include "plugin/refine/solver/encode/encoder.h"

enum {
    MOST_FIXED_VARIABLES = 4,
    DEEPEST_DERIVATION = 12,
    MOST_CHANGING = MOST_CUT_VARIABLES - MOST_FIXED_VARIABLES
};

// Where one of the cut's changing variables lives: in a phi, or else in a cell.
typedef struct {
    uint32_t phi;
    const Cell *cell;
} Home;

typedef struct {
    Activation *activation;
    Encoder *encoder;
    const Location *location;
    LocationId head;
    const Edge *edges, *edges_end; // that start in the loop
    Cut *cut;
    VECTOR(Home) homes;
} Cutter;

static void add_write(const Cutter *cutter, const Operation *write, EncodedClobber *clobber) {
    ObjectId object = object_behind(cutter->activation->function, write->a);
    if (object)
        VECTOR_PUSH(cutter->encoder->arena, clobber->objects, object);
    clobber->has_shared |= !object;
    clobber->has_outside |= !cutter->encoder->knowledge->is_private[object];
}

static EncodedClobber find_writes(const Cutter *cutter) {
    EncodedClobber clobber = {0};
    for (const Edge *edge = cutter->edges; edge < cutter->edges_end; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            const Operation *operation = &edge->operations[i];
            if (operation_writes(operation))
                add_write(cutter, operation, &clobber);
            else if (operation->kind == OPERATION_CALL)
                call_add_effects(cutter->activation, operation, &clobber);
            else if (operation->kind == OPERATION_HAVOC)
                clobber.has_shared |= operation->writes_memory || operation->runs_code;
        }
    }
    return clobber;
}

static bool is_moved_from(const Function *function, VariableId id, VariableId origin) {
    for (unsigned depth = 0; id != origin && depth < DEEPEST_DERIVATION; depth++) {
        const Operation *definition = function->variables[id].definition;
        if (!definition || definition->kind != OPERATION_ASSIGN || definition->variant != ASSIGN_OFFSET)
            return false;
        id = definition->a;
    }
    return id == origin;
}

static bool stays_in_object(const Cutter *cutter, uint32_t phi) {
    for (const Edge *edge = cutter->edges; edge < cutter->edges_end; edge++)
        if (edge->target == cutter->head &&
            !is_moved_from(cutter->activation->function, edge->arguments[phi], cutter->location->phis[phi]))
            return false;
    return true;
}

static void add_changing(Cutter *cutter, Home home, Symbolic value, const char *name) {
    if (!value.term || cutter->homes.count == MOST_CHANGING)
        return;
    VECTOR_PUSH(cutter->encoder->arena, cutter->homes, home);
    VECTOR_PUSH(cutter->encoder->lasting, cutter->cut->variables, scalar_of(value, name));
}

static Symbolic renew_phi(Cutter *cutter, uint32_t phi, Symbolic value) {
    Encoder *encoder = cutter->encoder;
    const Variable *variable = &cutter->activation->function->variables[cutter->location->phis[phi]];
    if (variable->type.kind != TYPE_POINTER) {
        value = value_any(encoder, variable->type);
    } else if (value.region && stays_in_object(cutter, phi)) {
        value.term = value_any(encoder, OFFSET_TYPE).term;
        value.alignment = 1;
    } else {
        return value_lost(encoder, variable->type, "a loop changes a pointer");
    }
    add_changing(cutter, (Home){.phi = phi}, value, variable->name);
    return value;
}

static void renew_cells(Cutter *cutter, const EncodedClobber *clobber) {
    Encoder *encoder = cutter->encoder;
    for (size_t i = 0; i < encoder->cells.count; i++) {
        const Cell *cell = &encoder->cells.items[i];
        Symbolic place = cell_address(encoder, cell);
        if (!clobber_covers(clobber, place.region))
            continue;
        Symbolic value = value_any(encoder, cell->type);
        memory_write(encoder, place, cell->slot.size, value);
        add_changing(cutter, (Home){.cell = cell}, value, cell->name);
    }
}

static void add_fixed(Cutter *cutter, VariableId id) {
    Symbolic value = cutter->activation->registers[id];
    const Variable *variable = &cutter->activation->function->variables[id];
    Scalars *variables = &cutter->cut->variables;
    if (!id || !value.term || value.type.kind == TYPE_POINTER || value.type.bits == 1 ||
        Z3_is_numeral_ast(cutter->encoder->smt->z3, value.term) ||
        variable->live_until + 1 < cutter->location->loop_end ||
        variables->count == cutter->cut->changing_count + MOST_FIXED_VARIABLES)
        return;
    for (size_t i = 0; i < variables->count; i++)
        if (variables->items[i].term == value.term)
            return;
    VECTOR_PUSH(cutter->encoder->lasting, *variables, scalar_of(value, variable->name));
}

// The numbers from before the loop that it compares with.
static void find_fixed(Cutter *cutter) {
    for (const Edge *edge = cutter->edges; edge < cutter->edges_end; edge++) {
        for (uint32_t i = 0; i < edge->operation_count; i++) {
            if (edge->operations[i].kind == OPERATION_ASSIGN &&
                edge->operations[i].variant == ASSIGN_COMPARE) {
                add_fixed(cutter, edge->operations[i].a);
                add_fixed(cutter, edge->operations[i].b);
            }
        }
    }
}

static Passage passage_of(const Cutter *cutter, Arrival arrival) {
    Encoder *encoder = cutter->encoder;
    const Scalars *variables = &cutter->cut->variables;
    Scalar *values = arena_copy(encoder->lasting, variables->items, variables->count * sizeof(Scalar));
    Trace current = encoder->trace;
    encoder->trace = arrival.trace;
    for (size_t i = 0; arrival.trace.guard && i < cutter->homes.count; i++) {
        const Cell *cell = cutter->homes.items[i].cell;
        Symbolic value = cell ? memory_read(encoder, cell_address(encoder, cell), cell->slot.size, cell->type)
                              : arrival.phis[cutter->homes.items[i].phi];
        values[i] = scalar_of(value, NULL);
    }
    Passage passage = {encoder_condition(encoder), values};
    encoder->trace = current;
    return passage;
}

static Number in_view(Algebra algebra, Symbolic value, bool is_signed, Type wide) {
    return number_resize(algebra, number_of(value), is_signed, wide);
}

static void assume_fact(const Cutter *cutter, const LoopFact *known) {
    Algebra algebra = cutter->encoder->algebra;
    const Fact *fact = &known->fact;
    Symbolic a = cutter->activation->registers[fact->first], b = cutter->activation->registers[fact->second];
    if (fact->sign == 0 || !a.term || !b.term || !type_is_number(a.type) || !type_is_number(b.type))
        return;
    Type wide = {TYPE_INTEGER, (a.type.bits > b.type.bits ? a.type.bits : b.type.bits) + 2, true};
    Number sum = number_apply(algebra, fact->sign > 0 ? ARITHMETIC_ADD : ARITHMETIC_SUB,
                              in_view(algebra, a, known->is_signed[0], wide),
                              in_view(algebra, b, known->is_signed[1], wide), wide, true);
    trace_assume(cutter->encoder, number_within(algebra, sum, true, fact->range));
}

static void assume_invariant(const Cutter *cutter, const Symbolic *phis) {
    const Knowledge *knowledge = cutter->encoder->knowledge;
    const FunctionKnowledge *known = knowledge_of(knowledge, cutter->activation->function);
    for (uint32_t i = 0; i < cutter->location->phi_count; i++)
        value_write_bounded(cutter->activation, cutter->location->phis[i], phis[i]);
    for (size_t i = 0; !knowledge->has_poison && i < known->loops.count; i++)
        for (size_t j = 0;
             known->loops.items[i]->head == cutter->head && j < known->loops.items[i]->facts.count; j++)
            assume_fact(cutter, &known->loops.items[i]->facts.items[j]);
}

static Formula is_one_of(const Cutter *cutter, const Arrival *seen, size_t count) {
    Smt *smt = cutter->encoder->smt;
    Formula any = smt->no;
    for (size_t i = 0; i < count; i++) {
        Passage passage = passage_of(cutter, seen[i]);
        Formula same = smt->yes;
        for (size_t j = 0; j < cutter->cut->changing_count; j++)
            same = smt_and(smt, same,
                           smt_equal(smt, cutter->cut->variables.items[j].term, passage.values[j].term));
        any = smt_or(smt, any, same);
    }
    return any;
}

Cut *cut_create(Encoder *encoder, SiteId site) {
    Cut *cut = ARENA_NEW(encoder->lasting, Cut, 1);
    cut->site = site;
    cut->was_seen = encoder->smt->no;
    VECTOR_PUSH(encoder->lasting, encoder->encoding->cuts, cut);
    return cut;
}

void cut_add_use(Encoder *encoder, Cut *cut, const Scalar *values) {
    Formula holds = smt_symbol(encoder->smt, smt_boolean(encoder->smt));
    VECTOR_PUSH(encoder->lasting, cut->uses, (Passage){holds, values});
    trace_assume(encoder, holds);
}

static Cutter begin_cut(Activation *activation, LocationId head) {
    const Function *function = activation->function;
    const Location *location = &function->locations[head],
                   *last = &function->locations[location->loop_end - 1];
    activation->encoder->site = location->site;
    return (Cutter){activation,
                    activation->encoder,
                    location,
                    head,
                    function->edges + location->first_edge,
                    function->edges + last->first_edge + last->edge_count,
                    .cut = cut_create(activation->encoder, location->site)};
}

void encode_cut(Activation *activation, LocationId head, const Arrival *seen, size_t seen_count,
                void (*run_body)(Activation *activation)) {
    Cutter cutter = begin_cut(activation, head);
    Encoder *encoder = cutter.encoder;
    Cut *cut = cutter.cut;
    Arrival entry = activation->arrivals[head];
    Symbolic *phis = ARENA_NEW(encoder->arena, Symbolic, cutter.location->phi_count);
    EncodedClobber clobber = find_writes(&cutter);
    encoder->trace = entry.trace;
    memory_clobber(encoder, clobber);
    for (uint32_t i = 0; i < cutter.location->phi_count; i++)
        phis[i] = renew_phi(&cutter, i, entry.phis[i]);
    renew_cells(&cutter, &clobber);
    cut->changing_count = cut->variables.count;
    assume_invariant(&cutter, phis);
    find_fixed(&cutter);
    VECTOR_PUSH(encoder->lasting, cut->arrivals, passage_of(&cutter, entry));
    cut->was_seen = is_one_of(&cutter, seen, seen_count);
    cut->last_symbol = encoder->smt->symbol_count;
    cut_add_use(encoder, cut, cut->variables.items);
    activation->arrivals[head] = (Arrival){encoder->trace, phis};
    run_body(activation);
    VECTOR_PUSH(encoder->lasting, cut->arrivals, passage_of(&cutter, activation->arrivals[head]));
}
