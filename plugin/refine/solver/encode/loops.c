// Unrolls a loop, and leaves the remaining iterations to a cut.
#include "plugin/refine/solver/encode/encoder.h"

// The cost of unrolling an iteration that may leave the loop, that cannot, and that adds no symbol or
// condition.
enum { OPEN_COST = 1024, DECIDED_COST = 64, CONSTANT_COST = 1 };
enum { MOST_COMPARED_ITERATIONS = 8 };

// A variable of the loop that is used after it has the value of the iteration that left.
typedef struct {
    VariableId id;
    Symbolic value;
} LoopOutcome;

typedef struct Nest {
    struct Nest *outer;
    LocationId head, end;
    VECTOR(LoopOutcome) outcomes;
    Formula is_left; // in the iteration being run
} Nest;

static void add_outcome(const Activation *activation, Nest *nest, VariableId id) {
    if (id && activation->function->variables[id].live_until >= nest->end)
        VECTOR_PUSH(activation->encoder->arena, nest->outcomes, (LoopOutcome){.id = id});
}

static void find_outcomes(const Activation *activation, Nest *nest) {
    const Function *function = activation->function;
    for (const Location *location = &function->locations[nest->head];
         location < function->locations + nest->end; location++) {
        for (uint32_t i = 0; i < location->phi_count; i++)
            add_outcome(activation, nest, location->phis[i]);
        for (EdgeId edge = location->first_edge; edge < location->first_edge + location->edge_count; edge++)
            for (uint32_t i = 0; i < function->edges[edge].operation_count; i++)
                add_outcome(activation, nest, function->edges[edge].operations[i].result);
        activation->encoder->encoding->steps++;
    }
}

void loops_note_exit(const Activation *activation, const Edge *edge) {
    const Encoder *encoder = activation->encoder;
    for (Nest *nest = activation->nest; nest && (edge->target < nest->head || edge->target >= nest->end);
         nest = nest->outer)
        nest->is_left = smt_or(encoder->smt, nest->is_left, encoder_condition(encoder));
}

// A variable that has no value on one side is not used after that side.
static void run_iteration(Activation *activation) {
    Encoder *encoder = activation->encoder;
    Nest *nest = activation->nest;
    nest->is_left = encoder->smt->no;
    for (size_t i = 0; i < nest->outcomes.count; i++)
        activation->registers[nest->outcomes.items[i].id] = (Symbolic){0};
    encode_departure(activation, nest->head);
    encode_locations(activation, nest->head + 1, nest->end);
    for (size_t i = 0; nest->is_left != encoder->smt->no && i < nest->outcomes.count; i++) {
        LoopOutcome *outcome = &nest->outcomes.items[i];
        Symbolic latest = activation->registers[outcome->id];
        if (latest.term)
            outcome->value =
                outcome->value.term ? value_choose(encoder, nest->is_left, latest, outcome->value) : latest;
    }
}

// Returns what the iteration counts.
static uint32_t run_unrolled(Activation *activation) {
    Encoder *encoder = activation->encoder;
    const Arrival *next = &activation->arrivals[activation->nest->head];
    const PathCondition *guard = next->trace.guard;
    uint32_t symbol_count = encoder->smt->symbol_count;
    run_iteration(activation);
    if (!encoder->request->follows_decided || activation->nest->is_left != encoder->smt->no)
        return OPEN_COST;
    return next->trace.guard == guard && encoder->smt->symbol_count == symbol_count ? CONSTANT_COST
                                                                                    : DECIDED_COST;
}

void encode_loop(Activation *activation, LocationId head) {
    Encoder *encoder = activation->encoder;
    const EncodingRequest *request = encoder->request;
    Nest nest = {activation->nest, head, activation->function->locations[head].loop_end,
                 .is_left = encoder->smt->no};
    find_outcomes(activation, &nest);
    activation->nest = &nest;
    Arrival *next = &activation->arrivals[head], seen[MOST_COMPARED_ITERATIONS];
    uint32_t count = 0;
    for (uint64_t cost = 0;
         next->trace.guard && cost < (uint64_t)OPEN_COST * request->unrolling && !encoder_is_spent(encoder);
         count++) {
        seen[count % MOST_COMPARED_ITERATIONS] = *next;
        cost += run_unrolled(activation);
    }
    encoder->encoding->is_truncated |= next->trace.guard != NULL;
    if (next->trace.guard && !encoder_seeks_witness(encoder))
        encode_cut(activation, head, seen,
                   count < MOST_COMPARED_ITERATIONS ? count : MOST_COMPARED_ITERATIONS, run_iteration);
    *next = (Arrival){0};
    activation->nest = nest.outer;
    for (size_t i = 0; i < nest.outcomes.count; i++)
        activation->registers[nest.outcomes.items[i].id] = nest.outcomes.items[i].value;
}
