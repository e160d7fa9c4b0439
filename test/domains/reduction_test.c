// Random programs in congruences, affine equalities and their products, against sets of points. Unlike the
// general enumeration, they are rich in equalities and classes.
#include "domains/affine/affine.h"
#include "domains/congruence/congruence.h"
#include "domains/octagon/octagon.h"
#include "domains/product.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { DIMENSIONS = 4, SIDE = 5, GRID_SIZE = SIDE * SIDE * SIDE * SIDE, TRIALS = 250 };

typedef struct {
    Integer at[DIMENSIONS + 1];
} Point;

typedef struct {
    Value value;
    Point points[2 * GRID_SIZE];
    size_t count;
} Model;

typedef struct {
    Workspace *space;
    Random random;
    Integer scale; // of the constants
} Trial;

static Integer evaluate(const Linear *form, const Point *point) {
    Integer sum = form->constant;
    for (uint32_t i = 0; i < form->count; i++)
        sum += form->coefficients[i] * point->at[form->dimensions[i]];
    return sum;
}

static Dimension random_dimension(Trial *trial) {
    return 1 + random_below(&trial->random, DIMENSIONS);
}

static Linear random_form(Trial *trial) {
    Linear form = {.constant = random_between(&trial->random, -3, 3) * trial->scale};
    for (uint32_t terms = random_below(&trial->random, 4); terms > 0; terms--) {
        Dimension dimension = random_dimension(trial);
        assert_true(linear_add_term(&form, dimension, random_between(&trial->random, -3, 3)));
    }
    return form;
}

static bool holds_at_every_point(void *context, const Linear *form) {
    const Model *model = context;
    for (size_t i = 0; i < model->count; i++)
        if (evaluate(form, &model->points[i]) > 0)
            return false;
    return true;
}

static void check_form(Workspace *space, Model *model, Linear form) {
    Range range = value_bound(space, &model->value, form);
    Residue residue = space->domain->residue(space, value_shape(&model->value), &form);
    for (size_t i = 0; i < model->count; i++) {
        Integer value = evaluate(&form, &model->points[i]);
        if (!range_contains(range, value) || !residue_contains(residue, value))
            fail_msg("%s has lost a point", space->domain->name);
    }
}

static void check(Trial *trial, Model *model) {
    for (Dimension i = 1; i <= DIMENSIONS; i++) {
        check_form(trial->space, model, form_of(1, i, 0, 1, 0));
        check_form(trial->space, model, random_form(trial));
    }
    assert_true(
        trial->space->domain->each_constraint(model->value.relations, NULL, holds_at_every_point, model));
}

static void keep_points(Model *model, const Linear *form, Range range, Residue residue) {
    size_t kept = 0;
    for (size_t i = 0; i < model->count; i++) {
        Integer value = evaluate(form, &model->points[i]);
        if (range_contains(range, value) && residue_contains(residue, value))
            model->points[kept++] = model->points[i];
    }
    model->count = kept;
}

// An inequality, an equality or a class, which one of the points satisfies.
static void assume(Trial *trial, Model *model, uint32_t kind) {
    Workspace *space = trial->space;
    Linear form = random_form(trial);
    form.constant -= evaluate(&form, &model->points[random_below(&trial->random, model->count)]);
    if (kind == 0 && space->domain->assume_residue) {
        Residue residue = residue_of(random_between(&trial->random, 2, 6), 0);
        Shape shape = value_shape(&model->value);
        assert_true(space->domain->assume_residue(space, &shape, &form, residue));
        model->value.relations = shape.relations;
        keep_points(model, &form, RANGE_ALL, residue);
        return;
    }
    assert_true(value_assume(space, &model->value, form));
    if (kind == 1)
        assert_true(value_assume(space, &model->value, linear_negate(&form)));
    keep_points(model, &form, (Range){kind == 1 ? 0 : INTEGER_MIN, 0}, RESIDUE_ALL);
}

static void assign(Trial *trial, Model *model) {
    Assignment assignments[2] = {{.target = random_dimension(trial)}};
    assignments[1].target = (assignments[0].target % DIMENSIONS) + 1;
    size_t count = 1 + random_below(&trial->random, 2);
    for (size_t j = 0; j < count; j++)
        assignments[j].value = random_form(trial);
    value_assign(trial->space, &model->value, assignments, count);
    for (size_t i = 0; i < model->count; i++) {
        Point old = model->points[i];
        for (size_t j = 0; j < count; j++)
            model->points[i].at[assignments[j].target] = evaluate(&assignments[j].value, &old);
    }
}

static bool is_other_dimension(void *dropped, Dimension dimension) {
    return dimension != *(const Dimension *)dropped;
}

static void project(Trial *trial, Model *model) {
    Dimension dropped = random_dimension(trial);
    Value *value = &model->value;
    value->relations =
        trial->space->domain->project(trial->space, value_shape(value), is_other_dimension, &dropped);
    value->ranges[dropped] = (Range){0, 2};
    for (size_t i = 0; i < model->count; i++)
        model->points[i].at[dropped] = i % 3;
}

static void run_steps(Trial *trial, Model *model, int count) {
    for (int step = 0; step < count; step++) {
        uint32_t choice = random_below(&trial->random, 8);
        if (choice < 4)
            assume(trial, model, choice);
        else if (choice < 7)
            assign(trial, model);
        else
            project(trial, model);
        check(trial, model);
    }
}

static void join(Trial *trial, Model *model, Model *other, bool widens) {
    Workspace *space = trial->space;
    Shape before = value_shape(&model->value), after = value_shape(&other->value);
    Value joined = value_join(space, &model->value, &other->value);
    if (widens) {
        joined.relations = space->domain->widen(space, before, after);
        assert_int_equal(joined.relations == before.relations,
                         space->domain->includes(space, before.relations, after));
    }
    assert_true(space->domain->includes(space, joined.relations, after));
    model->value = joined;
    for (size_t i = 0; i < other->count; i++)
        model->points[model->count++] = other->points[i];
    check(trial, model);
}

static void fill_grid(Model *model) {
    model->value = value_uniform((Range){-2, 2});
    model->count = GRID_SIZE;
    for (int i = 0; i < GRID_SIZE; i++)
        for (int j = 1, rest = i; j <= DIMENSIONS; j++, rest /= SIDE)
            model->points[i].at[j] = (rest % SIDE) - 2;
}

static void run_trials(Workspace *space, const Domain *domain) {
    Model *models = ARENA_NEW(space->arena, Model, 2);
    space->domain = domain;
    for (uint64_t seed = 1; seed <= TRIALS; seed++) {
        Trial trial = {space, {seed}, seed % 5 ? 1 : ((Integer)1 << 63) + 1};
        fill_grid(&models[0]);
        run_steps(&trial, &models[0], 4);
        models[1] = models[0];
        run_steps(&trial, &models[0], 3);
        run_steps(&trial, &models[1], 3);
        join(&trial, &models[0], &models[1], seed % 3 == 0);
        run_steps(&trial, &models[0], 4);
        assert_ptr_equal(space->domain, domain);
    }
}

static void congruences_are_sound(void **state) {
    run_trials(*state, &congruence_domain);
}

static void equalities_are_sound(void **state) {
    run_trials(*state, &affine_domain);
}

static void products_are_sound(void **state) {
    Workspace *space = *state;
    const Domain *pair = product_of(space->arena, &octagon_domain, &affine_domain);
    run_trials(space, pair);
    run_trials(space, product_of(space->arena, &congruence_domain, &zone_domain));
    run_trials(space, product_of(space->arena, &affine_domain, &congruence_domain));
    run_trials(space, product_of(space->arena, pair, &congruence_domain));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(congruences_are_sound),
        cmocka_unit_test(equalities_are_sound),
        cmocka_unit_test(products_are_sound),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
