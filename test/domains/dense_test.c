// The dense block against a plain matrix with the textbook's closure, and the kernels against each other.
#include "domains/octagon/dense.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

#include <string.h>

enum { COUNT = 14, LITERALS = 2 * (COUNT + 1), FIRST = 2, EXTENT = 1000, WIDE = 100 * EXTENT };

// By literals, the bound on each sum.
typedef struct {
    int64_t sums[LITERALS][LITERALS];
    Value value;
} Model;

static void lower(Model *model, Literal a, Literal b, int64_t weight) {
    if (weight < model->sums[a][b])
        model->sums[a][b] = model->sums[b][a] = weight;
}

static void close_model(Model *model) {
    for (Literal k = FIRST; k < LITERALS; k++)
        for (Literal i = FIRST; i < LITERALS; i++)
            for (Literal j = FIRST; j < LITERALS; j++)
                lower(model, i, j, model->sums[i][k] + model->sums[k ^ 1][j]);
    for (Literal i = FIRST; i < LITERALS; i++)
        for (Literal j = FIRST; j < LITERALS; j++)
            lower(model, i, j,
                  (int64_t)(integer_floor_divide(model->sums[i][i], 2) +
                            integer_floor_divide(model->sums[j][j], 2)));
}

static Linear sum_of(Literal a, Literal b, Integer constant) {
    return form_of(literal_sign(a), literal_dimension(a), literal_sign(b), literal_dimension(b), constant);
}

static void expect_model(Workspace *space, Model *model) {
    for (Literal i = FIRST; i < LITERALS; i++)
        for (Literal j = FIRST; j <= i; j++)
            assert_int_equal((int64_t)value_bound(space, &model->value, sum_of(i, j, 0)).high,
                             model->sums[i][j]);
}

static Literal random_literal(Random *random) {
    return (Literal)random_between(random, FIRST, LITERALS - 1);
}

// The origin satisfies each constraint, so none empties the value.
static void constrain(Workspace *space, Random *random, Model *model) {
    Literal a = random_literal(random), b = random_literal(random);
    int64_t weight = random_between(random, 0, 60);
    assert_true(value_assume(space, &model->value, sum_of(a, b, -weight)));
    lower(model, a, b, weight);
    close_model(model);
}

static Model random_model(Workspace *space, Random *random, int constraints) {
    Model model = {.value = value_uniform((Range){-EXTENT, EXTENT})};
    for (Literal i = FIRST; i < LITERALS; i++)
        for (Literal j = FIRST; j < LITERALS; j++)
            model.sums[i][j] = j == (i ^ 1) ? 0 : 2 * EXTENT;
    while (constraints--)
        constrain(space, random, &model);
    return model;
}

// Mostly one with a block.
static Model busy_model(Workspace *space, Random *random) {
    Model model = random_model(space, random, 0);
    for (int i = random_between(random, 10, 50); i > 0; i--) {
        Literal a = random_literal(random), b = random_literal(random);
        int64_t weight = random_between(random, 0, 60);
        // Differences leave the box wide, so that it implies few edges.
        b = (b & ~1U) | (~a & 1);
        assert_true(value_assume(space, &model.value, sum_of(a, b, -weight)));
        lower(&model, a, b, weight);
    }
    close_model(&model);
    for (int i = random_between(random, 0, 3); i > 0; i--)
        constrain(space, random, &model);
    return model;
}

static void copy_dimension(Workspace *space, Random *random, Model *model) {
    Literal target = random_literal(random) & ~1U, source = random_literal(random);
    int64_t offset = random_between(random, -3, 3);
    Model old = *model;
    for (Literal i = FIRST; i < LITERALS; i++) {
        for (Literal j = FIRST; j < LITERALS; j++) {
            bool moves_i = i / 2 == target / 2, moves_j = j / 2 == target / 2;
            model->sums[i][j] = old.sums[moves_i ? source ^ (i & 1) : i][moves_j ? source ^ (j & 1) : j] +
                                (offset * ((moves_i * literal_sign(i)) + (moves_j * literal_sign(j))));
        }
    }
    Assignment copy = {literal_dimension(target),
                       form_of(literal_sign(source), literal_dimension(source), 0, 1, offset)};
    value_assign(space, &model->value, &copy, 1);
}

static Model join_models(Workspace *space, Model *a, Model *b) {
    Model joined = {.value = value_join(space, &a->value, &b->value)};
    for (Literal i = FIRST; i < LITERALS; i++)
        for (Literal j = FIRST; j < LITERALS; j++)
            joined.sums[i][j] = (int64_t)integer_max(a->sums[i][j], b->sums[i][j]);
    return joined;
}

static void operations_are_exact_with_a_block(void **state) {
    Workspace *space = *state;
    Random random = {1};
    int dense_count = 0;
    for (int round = 0; round < 150; round++) {
        Model a = busy_model(space, &random), b = busy_model(space, &random);
        dense_count += relations_dense(a.value.relations) != NULL;
        expect_model(space, &a);
        copy_dimension(space, &random, &a);
        expect_model(space, &a);
        Model joined = join_models(space, &a, &b);
        expect_model(space, &joined);
        assert_true(space->domain->includes(space, joined.value.relations, value_shape(&a.value)));
        assert_true(space->domain->includes(space, joined.value.relations, value_shape(&b.value)));
    }
    assert_in_range(dense_count, 20, 140);
}

static Model dense_model(Workspace *space, Random *random) {
    Model model;
    do {
        model = busy_model(space, random);
    } while (!relations_dense(model.value.relations));
    return model;
}

static bool is_below(void *limit, Dimension dimension) {
    return dimension < *(Dimension *)limit;
}

static void projection_keeps_the_other_dimensions(void **state) {
    Workspace *space = *state;
    Random random = {2};
    for (Dimension limit = 1; limit <= COUNT; limit++) {
        Model model = dense_model(space, &random);
        model.value.relations = space->domain->project(space, value_shape(&model.value), is_below, &limit);
        for (Literal i = FIRST; i < LITERALS; i++)
            for (Literal j = FIRST; j < (i & ~1U); j++)
                if (literal_dimension(i) < limit)
                    assert_int_equal((int64_t)value_bound(space, &model.value, sum_of(i, j, 0)).high,
                                     model.sums[i][j]);
                else
                    assert_true(relations_weight(model.value.relations, i, j) == UNBOUNDED);
    }
}

static void widening_drops_exactly_what_grows(void **state) {
    Workspace *space = *state;
    Random random = {3};
    for (int round = 0; round < 30; round++) {
        Model before = dense_model(space, &random), after = busy_model(space, &random);
        const Relations *old = before.value.relations;
        const Relations *widened =
            space->domain->widen(space, value_shape(&before.value), value_shape(&after.value));
        assert_true(space->domain->includes(space, widened, value_shape(&after.value)));
        assert_int_equal(space->domain->includes(space, old, value_shape(&after.value)), widened == old);
        for (Literal i = FIRST; i < LITERALS; i++) {
            for (Literal j = FIRST; j < (i & ~1U); j++) {
                Upper weight = relations_weight(old, i, j);
                assert_true(relations_weight(widened, i, j) ==
                            (after.sums[i][j] <= weight ? weight : UNBOUNDED));
            }
        }
    }
}

static void full_closure_is_tight(void **state) {
    Workspace *space = *state;
    Random random = {4};
    for (int round = 0; round < 30; round++) {
        ArenaMark mark = arena_mark(space->scratch);
        Model model = random_model(space, &random, 0);
        ArcList edges = {0};
        for (Literal i = FIRST; i < LITERALS; i++) {
            for (Literal j = FIRST; j < (i & ~1U); j++) {
                int64_t weight = random_below(&random, 8) ? WIDE : random_between(&random, 0, 900);
                edges_propose(space, &edges, i, j, weight);
                lower(&model, i, j, weight);
            }
        }
        close_model(&model);
        Shape shape = {relations_from(space, NULL, edges_merge(space, NULL, 0, edges), NULL),
                       &model.value.box};
        assert_true(octagon_close(space, &shape));
        model.value.relations = shape.relations;
        expect_model(space, &model);
        assert_false(value_assume(space, &model.value,
                                  sum_of(FIRST ^ 1, (FIRST + 2) ^ 1, model.sums[FIRST][FIRST + 2] + 1)));
        arena_release(space->scratch, mark);
    }
}

enum { SIZE = 3 * TILE, WEIGHTS = 6 * TILE * TILE };

static void fill(Random *random, Weight *weights, size_t count, Weight lowest, Weight none) {
    for (size_t i = 0; i < count; i++) {
        Weight choices[] = {none, lowest, WEIGHT_LIMIT, random_between(random, -9, 9),
                            random_between(random, -9, 9)};
        weights[i] = choices[random_below(random, COUNT_OF(choices))];
    }
}

typedef struct {
    Weight relaxed[WEIGHTS], joined[WEIGHTS], widened[WEIGHTS];
    int64_t includes[2];
} KernelResults;

static KernelResults run_kernels(const Kernels *kernels, Random random) {
    Weight a[WEIGHTS], b[WEIGHTS], x[SIZE], y[SIZE];
    fill(&random, a, WEIGHTS, -WEIGHT_LIMIT, NO_WEIGHT);
    fill(&random, b, WEIGHTS, -WEIGHT_LIMIT, NO_WEIGHT);
    fill(&random, x, SIZE, -WEIGHT_LIMIT / 2, NO_TERM);
    fill(&random, y, SIZE, -WEIGHT_LIMIT / 2, NO_TERM);
    KernelResults results;
    kernels->relax(results.relaxed, a, x, y, SIZE);
    kernels->join(results.joined, (Bounded){a, x}, (Bounded){b, y}, SIZE);
    kernels->widen(results.widened, a, (Bounded){b, y}, SIZE);
    results.includes[0] = kernels->includes(results.joined, (Bounded){a, x}, SIZE);
    memcpy(b, results.joined, sizeof b);
    b[random_below(&random, WEIGHTS)]--;
    results.includes[1] = kernels->includes(b, (Bounded){a, x}, SIZE);
    return results;
}

static void all_kernels_give_the_same_results(void **state) {
    (void)state;
    assert_int_equal(row_start(SIZE), WEIGHTS);
    size_t last = 0;
    while (kernels_at(last + 1))
        last++;
    assert_string_equal(kernels_at(last)->name, "portable");
    for (uint64_t seed = 0; seed < 500; seed++) {
        KernelResults expected = run_kernels(kernels_at(last), (Random){seed});
        assert_true(expected.includes[0]);
        for (size_t i = 0; i < WEIGHTS; i++)
            assert_true(expected.relaxed[i] >= -WEIGHT_LIMIT && expected.relaxed[i] <= NO_WEIGHT);
        for (size_t i = 0; i < last; i++) {
            KernelResults found = run_kernels(kernels_at(i), (Random){seed});
            assert_memory_equal(&found, &expected, sizeof found);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_are_exact_with_a_block),
        cmocka_unit_test(projection_keeps_the_other_dimensions),
        cmocka_unit_test(widening_drops_exactly_what_grows),
        cmocka_unit_test(full_closure_is_tight),
        cmocka_unit_test(all_kernels_give_the_same_results),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
