// What the state must know in the plainest cases. A state that knew nothing would pass soundness_test.c.
#include "plugin/state/memory/merge_states.h"
#include "plugin/state/memory/strings.h"
#include "plugin/state/numbers/machine.h"
#include "test/state/model.h"

// Registers of 32 bits. The first starts with any value, and the others with 0.
enum { INPUT = 4, X = 3, Y = 5 };

#define NUMBER(n) ((ModelOperand){.number = (n)})
#define CONSTANT(c) ((ModelOperand){.is_constant = true, .constant = (c)})

static int create_world(void **world) {
    *world = model_world_create("octagon");
    return 0;
}

static int destroy_world(void **world) {
    model_world_destroy(*world);
    return 0;
}

static ModelStatement sum(unsigned target, ModelOperand a, int b) {
    return (ModelStatement){
        .kind = DO_COMPUTE, .operation = ARITHMETIC_ADD, .target = target, .a = a, .b = CONSTANT(b)};
}

static Range range_of(const AbstractMachine *machine, unsigned number) {
    return interval_range(machine_interval(&machine->state.numbers, machine->registers[number].term, 32),
                          true);
}

static void join_is_the_hull_and_a_test_selects_a_side(void **world) {
    ModelStatement low = sum(X, CONSTANT(0), 3), high = sum(X, CONSTANT(0), 9);
    AbstractMachine machine = abstract_start(*world);
    abstract_run(*world, &machine,
                 &(ModelStatement){.kind = DO_BRANCH,
                                   .operation = COMPARE_EQ,
                                   .target = X,
                                   .a = NUMBER(INPUT),
                                   .b = CONSTANT(7),
                                   .body = &low,
                                   .other = &high});
    ASSERT_RANGE(range_of(&machine, X), 3, 9);
    abstract_assume(&machine.state, COMPARE_SLT, machine.registers[X].term, term_constant(5), 32);
    ASSERT_RANGE(range_of(&machine, INPUT), 7, 7);
}

static void widening_stops_at_the_test_and_keeps_relations(void **world) {
    ModelStatement second = sum(Y, NUMBER(Y), 1), first = sum(X, NUMBER(X), 1);
    first.next = &second;
    AbstractMachine machine = abstract_start(*world);
    abstract_run(*world, &machine,
                 &(ModelStatement){.kind = DO_LOOP,
                                   .operation = COMPARE_SLT,
                                   .target = X,
                                   .a = NUMBER(X),
                                   .b = CONSTANT(100),
                                   .body = &first});
    ASSERT_RANGE(range_of(&machine, X), 0, 100);
    ASSERT_RANGE(
        difference_bounds(&machine.state.numbers, machine.registers[X].term, machine.registers[Y].term).range,
        0, 0);
}

static bool grows_at_a_loop_head(ModelWorld *world, int lowest, int highest) {
    State head = state_empty(&world->world);
    Bounds bounds = bounds_of((Range){-100, 100}, NO_ORIGIN);
    Term x = term_fresh(&head.numbers, &bounds);
    State back = head;
    abstract_assume(&head, COMPARE_ULE, x, term_constant(10), 32);
    abstract_assume(&back, COMPARE_SLE, term_constant(lowest), x, 32);
    abstract_assume(&back, COMPARE_SLE, x, term_constant(highest), 32);
    PathMerge how = {.loop = &(Thresholds){0}};
    merge_paths(&how, &(Path){.state = head}, &(Path){.state = back});
    return how.has_grown;
}

static void a_head_grows_only_for_what_it_does_not_include(void **world) {
    assert_false(grows_at_a_loop_head(*world, 0, 10));
    assert_false(grows_at_a_loop_head(*world, 2, 5));
    assert_true(grows_at_a_loop_head(*world, 2, 11));
    assert_true(grows_at_a_loop_head(*world, -1, 5));
}

static void a_load_gives_the_very_value_that_was_stored(void **world) {
    AbstractMachine machine = abstract_start(*world);
    State *state = &machine.state;
    Value input = machine.registers[INPUT];
    Value pointers[] = {machine.registers[NUMBER_REGISTERS],
                        value_arbitrary(state, type_of_pointer(state->world), NO_ORIGIN)};
    for (size_t i = 0; i < COUNT_OF(pointers); i++) {
        Value neighbour = pointers[i];
        neighbour.term = term_constant(4);
        memory_store(state, &pointers[i], 4, &input);
        memory_store(state, &neighbour, 4, &machine.registers[X]);
        assert_true(term_equal(memory_load(state, &pointers[i], 4, input.type).term, input.term));
    }
}

static void loads_do_not_push_out_a_string_length(void **world) {
    AbstractMachine machine = abstract_start(*world);
    State *state = &machine.state;
    Value string = value_arbitrary(state, type_of_pointer(state->world), NO_ORIGIN), cell = string;
    string_note_length(state, &string, 1, term_constant(5));
    for (; cell.term.offset < 400; cell.term.offset += 4)
        memory_load(state, &cell, 4, register_type(X));
    StringFacts facts = string_facts(state, &string, 1);
    assert_true(facts.is_exact && term_equal(facts.most, term_constant(5)));
    memory_store(state, &cell, 4, &machine.registers[X]);
    assert_false(string_facts(state, &string, 1).is_exact);
}

#define IN_A_WORLD(test) cmocka_unit_test_setup_teardown(test, create_world, destroy_world)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_A_WORLD(join_is_the_hull_and_a_test_selects_a_side),
        IN_A_WORLD(widening_stops_at_the_test_and_keeps_relations),
        IN_A_WORLD(a_head_grows_only_for_what_it_does_not_include),
        IN_A_WORLD(a_load_gives_the_very_value_that_was_stored),
        IN_A_WORLD(loads_do_not_push_out_a_string_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
