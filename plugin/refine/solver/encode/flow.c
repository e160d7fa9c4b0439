// Runs an automaton once, in the order of its locations.
#include "plugin/refine/solver/encode/encoder.h"

static void arrive(Activation *activation, const Edge *edge) {
    Encoder *encoder = activation->encoder;
    const Location *target = &activation->function->locations[edge->target];
    Symbolic *phis = ARENA_NEW(encoder->arena, Symbolic, target->phi_count);
    for (uint32_t i = 0; i < target->phi_count; i++) {
        Type type = activation->function->variables[target->phis[i]].type;
        phis[i] = type.kind == TYPE_OPAQUE
                      ? (Symbolic){0}
                      : value_as(encoder, value_read(activation, edge->arguments[i]), type);
    }
    if (!encoder->trace.guard)
        return;
    loops_note_exit(activation, edge);
    Arrival *arrival = &activation->arrivals[edge->target];
    Trace merged = encoder->trace;
    Formula is_this = trace_merge(encoder, &merged, arrival->trace);
    for (uint32_t i = 0; arrival->trace.guard && i < target->phi_count; i++)
        phis[i] = value_choose(encoder, is_this, phis[i], arrival->phis[i]);
    *arrival = (Arrival){merged, phis};
}

static void follow(Activation *activation, const Edge *edge) {
    Encoder *encoder = activation->encoder;
    for (uint32_t i = 0; i < edge->operation_count && encoder->trace.guard; i++)
        encode_operation(activation, &edge->operations[i]);
    if (edge->failed_assertion) {
        encode_failure(encoder, edge->site, encoder->smt->yes, false);
        // Only an assertion that always fails is passed, since it would otherwise hide all that follows it.
        if (encoder_seeks_witness(encoder) || encoder->knowledge->verdicts[edge->site] != VERDICT_ERROR)
            return;
    }
    if (encoder->trace.guard)
        arrive(activation, edge);
}

// Whether the edges test one number, and so exclude each other.
static bool is_decided_by_tests(const Activation *activation, const Location *location) {
    const Edge *edges = &activation->function->edges[location->first_edge];
    for (uint32_t i = 0; i < location->edge_count; i++)
        if (!edges[i].operation_count || edges[i].operations->kind != OPERATION_ASSUME ||
            edges[i].operations->a != edges->operations->a)
            return false;
    VariableId tested = edges->operations->a;
    const Variable *variable = &activation->function->variables[tested];
    return type_is_number(variable->type) &&
           (variable->kind == VARIABLE_INTEGER || activation->registers[tested].term);
}

void encode_departure(Activation *activation, LocationId id) {
    Encoder *encoder = activation->encoder;
    Smt *smt = encoder->smt;
    const Location *location = &activation->function->locations[id];
    Arrival arrival = activation->arrivals[id];
    activation->arrivals[id] = (Arrival){0};
    if (!arrival.trace.guard)
        return;
    for (uint32_t i = 0; i < location->phi_count; i++)
        activation->registers[location->phis[i]] = arrival.phis[i];
    bool needs_choice = location->edge_count > 1 && !is_decided_by_tests(activation, location);
    for (uint32_t i = 0; i < location->edge_count; i++) {
        encoder->trace = arrival.trace;
        if (needs_choice && i + 1 < location->edge_count) {
            Formula is_taken = smt_symbol(smt, smt_boolean(smt));
            trace_branch(encoder, smt_not(smt, is_taken));
            Trace rest = encoder->trace;
            encoder->trace = arrival.trace;
            trace_branch(encoder, is_taken);
            arrival.trace = rest;
        }
        follow(activation, &activation->function->edges[location->first_edge + i]);
    }
}

void encode_locations(Activation *activation, LocationId begin, LocationId end) {
    for (LocationId id = begin; id < end;) {
        LocationId loop_end = activation->function->locations[id].loop_end;
        if (loop_end && activation->arrivals[id].trace.guard)
            encode_loop(activation, id);
        else if (!loop_end)
            encode_departure(activation, id);
        id = loop_end ? loop_end : id + 1;
    }
}

Symbolic encode_function(Encoder *encoder, const Function *function, const Symbolic *arguments) {
    Activation activation = {encoder, function, ARENA_NEW(encoder->arena, Symbolic, function->variable_count),
                             ARENA_NEW(encoder->arena, Arrival, function->location_count), NULL};
    for (uint32_t i = 0; i < function->parameter_count; i++)
        activation.registers[i + 1] = arguments[i];
    for (uint32_t i = 0; encoder->depth == 0 && i < function->parameter_count; i++)
        value_write_bounded(&activation, i + 1, arguments[i]);
    uint32_t *activations = &encoder->activations[function - encoder->program->functions];
    ++*activations;
    encoder->depth++;
    activation.arrivals[0].trace = encoder->trace;
    encode_departure(&activation, 0);
    encode_locations(&activation, 1,
                     function->exit == NO_LOCATION ? function->location_count : function->exit);
    encoder->depth--;
    --*activations;
    Arrival end = function->exit == NO_LOCATION ? (Arrival){0} : activation.arrivals[function->exit];
    encoder->trace = end.trace;
    return end.trace.guard && function->locations[function->exit].phi_count ? end.phis[0] : (Symbolic){0};
}
