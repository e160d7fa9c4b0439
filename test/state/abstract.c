// The statements on abstract states, which are used as the engine uses them.
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/numbers/assume.h"
#include "plugin/state/numbers/machine.h"
#include "test/state/model.h"

#include <stdlib.h>

enum { THRESHOLDS = 8, MOST_ROUNDS = 100 };

ModelWorld *model_world_create(const char *domain) {
    ModelWorld *model = calloc(1, sizeof *model);
    assert_non_null(model);
    model->program = (Program){.object_count = 1,
                               .triple = "",
                               .pointer_bits = 64,
                               .int_bits = 32,
                               .long_bits = 64,
                               .wchar_size = 4};
    World *world = &model->world;
    world->program = &model->program;
    world->arena = world->symbols.page_arena = &model->lasting;
    world->trace = &model->trace;
    world->symbols.space =
        (Workspace){domain_parse(&model->lasting, domain), &model->states, &model->scratch, 0, NULL};
    world->symbols.assertions.is_strict = true;
    world_initialise(world);
    for (ModelBuffer buffer = BUFFER_SHARED; buffer < BUFFER_COUNT; buffer++)
        model->objects[buffer] = object_for_site(world, REGION_HEAP, 0, buffer, NULL);
    return model;
}

void model_world_destroy(ModelWorld *world) {
    workspace_close(&world->world.symbols.space);
    arena_destroy(&world->lasting);
    arena_destroy(&world->states);
    arena_destroy(&world->scratch);
    free(world);
}

AbstractMachine abstract_start(ModelWorld *world) {
    AbstractMachine machine = {.state = state_empty(&world->world)};
    State *state = &machine.state;
    for (unsigned i = 0; i < NUMBER_REGISTERS; i++)
        machine.registers[i] = i % 2 ? value_of_term(term_constant(0), register_type(i))
                                     : value_arbitrary(state, register_type(i), NO_ORIGIN);
    Term size = term_constant(BUFFER_SIZE);
    Value shared = memory_allocate(state, world->objects[BUFFER_SHARED], size, false);
    memory_expose(state, &shared);
    machine.registers[NUMBER_REGISTERS] = memory_allocate(state, world->objects[BUFFER_PRIVATE], size, false);
    machine.registers[NUMBER_REGISTERS + 1] =
        memory_allocate(state, world->objects[BUFFER_ZEROED], size, true);
    return machine;
}

void abstract_assume(State *state, Comparison comparison, Term a, Term b, unsigned bits) {
    state->world->symbols.recovered_count = 0;
    assume_comparison(&state->numbers, comparison, a, b, bits);
    merge_restore_memory(state);
}

static Term term_of_operand(AbstractMachine *machine, ModelOperand operand, Type type) {
    if (operand.is_constant)
        return term_constant(machine_wrap(operand.constant, type.bits, true));
    const Value *value = &machine->registers[operand.number];
    return value->type.bits == type.bits ? value->term
                                         : machine_resize(&machine->state.numbers, value->term,
                                                          value->type.bits, type, operand.sign_extends);
}

static Term outcome_of(AbstractMachine *machine, const ModelStatement *test) {
    Type type = register_type(test->target);
    Term a = term_of_operand(machine, test->a, type), b = term_of_operand(machine, test->b, type);
    return machine_compare(&machine->state.numbers, test->operation, a, b, type.bits);
}

static Term low_bits(State *state, Term term, Type type, unsigned mask) {
    Term masked = machine_apply(&state->numbers, ARITHMETIC_AND, term, term_constant(mask), type, false);
    return machine_view(&state->numbers, masked, type.bits, false);
}

static Value pointer_for(AbstractMachine *machine, ModelPlace place) {
    Numbers *numbers = &machine->state.numbers;
    Value pointer = machine->registers[NUMBER_REGISTERS + place.pointer];
    const Value *index = &machine->registers[place.index];
    Term offset =
        term_times(numbers, low_bits(&machine->state, index->term, index->type, place.mask), place.scale);
    pointer.term = term_add(numbers, pointer.term, term_plus(offset, place.displacement));
    return pointer;
}

static void merge_machines(PathMerge *how, AbstractMachine *left, AbstractMachine *right) {
    Path path = {left->state, left->registers, 0};
    how->value_count = REGISTERS;
    merge_paths(how, &path, &(Path){right->state, right->registers, 0});
    left->state = path.state;
}

static void run_branch(const ModelWorld *world, AbstractMachine *machine, const ModelStatement *branch) {
    Term outcome = outcome_of(machine, branch);
    AbstractMachine other = *machine;
    abstract_assume(&machine->state, COMPARE_NE, outcome, term_constant(0), 1);
    abstract_run(world, machine, branch->body);
    abstract_assume(&other.state, COMPARE_EQ, outcome, term_constant(0), 1);
    abstract_run(world, &other, branch->other);
    merge_machines(&(PathMerge){0}, machine, &other);
}

typedef struct {
    const Symbols *symbols;
    SymbolId last_before;
    Thresholds *thresholds;
} ModelLoop;

static bool is_live_at_head(void *context, Dimension id) {
    const ModelLoop *loop = context;
    return id <= loop->last_before || symbol_at(loop->symbols, id)->loop == loop->thresholds;
}

static void run_loop(const ModelWorld *world, AbstractMachine *head, const ModelStatement *statement) {
    const Symbols *symbols = head->state.numbers.symbols;
    ModelLoop loop = {symbols, symbols->count, ARENA_NEW(state_arena(&head->state), Thresholds, 1)};
    loop.thresholds->limit = THRESHOLDS;
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        AbstractMachine entered = *head;
        for (size_t i = 0; i < loop.thresholds->symbols.count; i++)
            assume_consequences(&entered.state.numbers, loop.thresholds->symbols.items[i]);
        state_note_write(&entered.state);
        AbstractMachine back = entered;
        if (state_is_reachable(&back.state))
            abstract_assume(&back.state, COMPARE_NE, outcome_of(&back, statement), term_constant(0), 1);
        abstract_run(world, &back, statement->body);
        PathMerge how = {
            .loop = loop.thresholds, .widens = round > 0, .is_live = is_live_at_head, .liveness = &loop};
        merge_machines(&how, head, &back);
        if (!how.has_grown) {
            head->state = entered.state;
            return;
        }
    }
    fail_msg("%s", "widening does not end");
}

static Term measure(State *state, const Value *pointer) {
    StringFacts facts = string_facts(state, pointer, 1);
    Term length = facts.is_exact ? facts.most : term_fresh(&state->numbers, &facts.lengths);
    if (facts.has_most)
        assume_quietly(&state->numbers, length, facts.most);
    if (state_is_reachable(state))
        string_note_length(state, pointer, 1, length);
    return length;
}

static void run_access(AbstractMachine *machine, const ModelStatement *statement) {
    State *state = &machine->state;
    Type type = register_type(statement->target), byte = {TYPE_INTEGER, 8, false};
    Value pointer = pointer_for(machine, statement->place), *target = &machine->registers[statement->target];
    Term length = low_bits(state, term_of_operand(machine, statement->b, type), type, REACH - 1);
    Value value = value_of_term(term_of_operand(machine, statement->a, type), type);
    if (statement->kind == DO_LOAD) {
        *target = memory_load(state, &pointer, type.bits / 8, type);
    } else if (statement->kind == DO_STORE) {
        memory_store(state, &pointer, type.bits / 8, &value);
    } else if (statement->kind == DO_FILL) {
        value = value_of_term(
            type.bits == 8 ? value.term : machine_resize(&state->numbers, value.term, type.bits, byte, false),
            byte);
        memory_fill(state, &pointer, length, 1, stored_from_value(state, &value));
    } else if (statement->kind == DO_COPY) {
        Value source = pointer_for(machine, statement->source);
        string_aware_copy(state, &pointer, &source, length);
    } else {
        target->term = machine_resize(&state->numbers, measure(state, &pointer), 64, type, false);
    }
}

static void run_statement(const ModelWorld *world, AbstractMachine *machine,
                          const ModelStatement *statement) {
    State *state = &machine->state;
    Value *target = &machine->registers[statement->target];
    Type type = register_type(statement->target);
    switch (statement->kind) {
    case DO_INPUT:
        *target = value_arbitrary(state, type, NO_ORIGIN);
        break;
    case DO_COMPUTE: {
        Term a = term_of_operand(machine, statement->a, type),
             b = term_of_operand(machine, statement->b, type);
        target->term = machine_apply(&state->numbers, statement->operation, a, b, type, false);
        break;
    }
    case DO_COMPARE:
        target->term = machine_resize(&state->numbers, outcome_of(machine, statement), 1, type, false);
        break;
    case DO_BRANCH:
        run_branch(world, machine, statement);
        break;
    case DO_LOOP:
        run_loop(world, machine, statement);
        break;
    case DO_POINT:
        machine->registers[NUMBER_REGISTERS + statement->place.pointer] =
            statement->operation == BUFFER_OUTSIDE
                ? pointer_fresh(state, targets_of(state->world, UNKNOWN_OBJECT), false, NO_ORIGIN)
                : pointer_to(state->world, world->objects[statement->operation],
                             statement->place.displacement);
        break;
    case DO_LOAD:
    case DO_STORE:
    case DO_FILL:
    case DO_COPY:
    case DO_MEASURE:
    case DO_KIND_COUNT:
        run_access(machine, statement);
        break;
    }
}

void abstract_run(const ModelWorld *world, AbstractMachine *machine, const ModelStatement *statements) {
    for (; statements && state_is_reachable(&machine->state); statements = statements->next)
        run_statement(world, machine, statements);
}
