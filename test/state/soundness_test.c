// Every execution of a random program must end inside the abstract state that the program gives.
// AI_TEST_SCALE=N tries N times as many programs.
#include "test/state/model.h"

#include <stdlib.h>

enum { PROGRAMS = 600, EXECUTIONS = 8 };

static const char *const DOMAINS[] = {"octagon", "interval", "octagon", "zone+congruence"};

typedef struct {
    ModelWorld *world;
    Random random;
    unsigned seed;
    size_t compared; // executions, by all trials
} Trial;

static void for_each_seed(void (*property)(Trial *), size_t least_compared_in_ten_programs) {
    const char *scale = getenv("AI_TEST_SCALE");
    Trial trial = {0};
    for (; trial.seed < PROGRAMS * (scale ? strtoul(scale, NULL, 10) : 1); trial.seed++) {
        trial.world = model_world_create(DOMAINS[trial.seed % COUNT_OF(DOMAINS)]);
        trial.random = (Random){trial.seed};
        property(&trial);
        model_world_destroy(trial.world);
    }
    assert_true(10 * trial.compared >= least_compared_in_ten_programs * trial.seed);
}

static void expect(const Trial *trial, bool holds, const char *what) {
    if (!holds)
        fail_msg("seed %u: %s", trial->seed, what);
}

static void compare_executions(Trial *trial, StatementKind kind_limit) {
    const ModelStatement *program = random_statements(&trial->world->lasting, &trial->random, kind_limit);
    AbstractMachine end = abstract_start(trial->world);
    abstract_run(trial->world, &end, program);
    for (unsigned i = 0; i < EXECUTIONS; i++) {
        ConcreteMachine concrete = concrete_start(&trial->random);
        if (!concrete_run(&concrete, &trial->random, program))
            continue;
        AbstractMachine abstract = end;
        expect(trial, covers_registers(trial->world, &abstract, &concrete), "the registers are ruled out");
        for (ModelBuffer buffer = BUFFER_SHARED; kind_limit > DO_STORE && buffer < BUFFER_COUNT; buffer++)
            expect(trial, covers_buffer(trial->world, &abstract.state, &trial->random, &concrete, buffer),
                   "the memory is ruled out");
        trial->compared++;
    }
}

static void compare_branches(Trial *trial) {
    compare_executions(trial, DO_LOOP);
}

static void compare_loops(Trial *trial) {
    compare_executions(trial, DO_POINT);
}

static void compare_cells(Trial *trial) {
    compare_executions(trial, DO_FILL);
}

static void compare_strings(Trial *trial) {
    compare_executions(trial, DO_KIND_COUNT);
}

// Returns NULL if the execution that it tries has undefined behaviour.
static const Block *random_block(Trial *trial, ConcreteMachine *member) {
    const ModelStatement *program = random_statements(&trial->world->lasting, &trial->random, DO_MEASURE);
    *member = concrete_start(&trial->random);
    if (!concrete_run(member, &trial->random, program))
        return NULL;
    AbstractMachine end = abstract_start(trial->world);
    abstract_run(trial->world, &end, program);
    return block_intern(&end.state, block_of(&end.state, trial->world->objects[BUFFER_ZEROED]));
}

static bool block_covers(Trial *trial, const Block *block, const ConcreteMachine *member) {
    State state = state_empty(&trial->world->world);
    block_set(&state, trial->world->objects[BUFFER_ZEROED], block);
    return covers_buffer(trial->world, &state, &trial->random, member, BUFFER_ZEROED);
}

static void compare_blocks(Trial *trial) {
    ConcreteMachine left_member, right_member;
    const Block *left = random_block(trial, &left_member), *right = random_block(trial, &right_member);
    if (!left || !right)
        return;
    State state = state_empty(&trial->world->world);
    Sides sides = sides_of_one(&state);
    ObjectId object = trial->world->objects[BUFFER_ZEROED];
    const Block *both = block_merge(&sides, object, left, right);
    expect(trial, block_covers(trial, both, &left_member) && block_covers(trial, both, &right_member),
           "the join loses a member");
    expect(trial, block_includes(&state, left, left), "a block does not include itself");
    expect(trial, block_merge(&sides, object, left, left) == left, "a join with itself changes a block");
    expect(trial, !block_includes(&state, left, right) || block_covers(trial, left, &right_member),
           "an included block has another member");
    trial->compared++;
}

static void joins_of_numbers_are_sound(void **state) {
    (void)state;
    for_each_seed(compare_branches, 40);
}

static void widening_of_numbers_is_sound_and_ends(void **state) {
    (void)state;
    for_each_seed(compare_loops, 40);
}

static void loads_and_stores_are_sound(void **state) {
    (void)state;
    for_each_seed(compare_cells, 40);
}

static void fills_copies_and_strings_are_sound(void **state) {
    (void)state;
    for_each_seed(compare_strings, 40);
}

static void join_and_inclusion_of_blocks_are_sound(void **state) {
    (void)state;
    for_each_seed(compare_blocks, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joins_of_numbers_are_sound),
        cmocka_unit_test(widening_of_numbers_is_sound_and_ends),
        cmocka_unit_test(loads_and_stores_are_sound),
        cmocka_unit_test(fills_copies_and_strings_are_sound),
        cmocka_unit_test(join_and_inclusion_of_blocks_are_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
