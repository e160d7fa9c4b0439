// Random sequences of operations in each domain, against the same operations on sets of points.
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { DIMENSIONS = 4, SIDE = 5, GRID_SIZE = SIDE * SIDE * SIDE * SIDE, POINT_LIMIT = 2 * GRID_SIZE };

static const Dimension dimensions[DIMENSIONS] = {3, 16, 37, 200};

typedef struct {
    Integer at[DIMENSIONS];
} Point;

typedef struct {
    Value value;
    Point points[POINT_LIMIT];
    size_t count;
} Model;

typedef struct {
    Workspace *space;
    Random random;
    bool has_differences, has_sums;
    bool is_exact; // only operations that the domain does exactly
    Integer scale; // the distance between neighbouring points
} Trial;

static Integer evaluate(const Linear *form, const Point *point) {
    Integer sum = form->constant;
    for (size_t i = 0; i < DIMENSIONS; i++)
        sum += linear_coefficient(form, dimensions[i]) * point->at[i];
    return sum;
}

static bool is_in_family(const Trial *trial, const Linear *form) {
    if (form->count < 2)
        return true;
    return form->coefficients[0] == form->coefficients[1] ? trial->has_sums : trial->has_differences;
}

static int random_sign(Trial *trial) {
    return random_below(&trial->random, 2) ? 1 : -1;
}

static Linear random_form(Trial *trial, int terms, int largest_factor) {
    Linear form = {.constant = random_between(&trial->random, -3, 2) * trial->scale};
    for (int i = 0; i < terms; i++) {
        int coefficient = random_sign(trial);
        coefficient *= random_between(&trial->random, 1, largest_factor);
        assert_true(
            linear_add_term(&form, dimensions[random_below(&trial->random, DIMENSIONS)], coefficient));
    }
    return form;
}

static Linear random_general_form(Trial *trial) {
    int terms = random_between(&trial->random, 0, 4);
    return random_form(trial, terms, random_between(&trial->random, 1, 3));
}

static Linear random_constraint(Trial *trial) {
    if (!trial->is_exact && random_below(&trial->random, 2))
        return random_general_form(trial);
    Linear form = random_form(trial, 2, 1);
    return is_in_family(trial, &form) ? form : random_form(trial, 1, 1);
}

static void check_bound(Trial *trial, Model *model, Linear form, bool must_be_exact) {
    Range hull = range_point(evaluate(&form, &model->points[0]));
    for (size_t i = 1; i < model->count; i++)
        hull = range_join(hull, range_point(evaluate(&form, &model->points[i])));
    Range bound = value_bound(trial->space, &model->value, form);
    assert_true(must_be_exact ? range_equal(bound, hull) : range_includes(bound, hull));
}

static void check(Trial *trial, Model *model) {
    for (size_t i = 0; i < DIMENSIONS; i++) {
        check_bound(trial, model, form_of(1, dimensions[i], 0, 1, 0), trial->is_exact);
        for (size_t j = 0; j < 2 * i; j++) {
            Linear form = form_of(1, dimensions[i], j % 2 ? 1 : -1, dimensions[j / 2], 0);
            check_bound(trial, model, form, trial->is_exact && is_in_family(trial, &form));
        }
    }
    check_bound(trial, model, random_general_form(trial), false);
}

// Leaves the model as it is if no point would be left.
static void assume(Trial *trial, Model *model) {
    Linear form = random_constraint(trial);
    Value value = model->value;
    bool is_satisfiable = value_assume(trial->space, &value, form);
    size_t kept = 0;
    for (size_t i = 0; i < model->count; i++)
        if (evaluate(&form, &model->points[i]) <= 0)
            model->points[kept++] = model->points[i];
    if (kept || trial->is_exact)
        assert_int_equal(is_satisfiable, kept > 0);
    if (kept) {
        model->value = value;
        model->count = kept;
    }
}

// Exact are constants and copies: in zones without negation, and in intervals only of the target itself.
static Linear random_value(Trial *trial, Dimension target) {
    if (!trial->is_exact)
        return random_below(&trial->random, 2) ? random_general_form(trial) : random_form(trial, 1, 1);
    Linear form = random_form(trial, random_below(&trial->random, 8) ? 1 : 0, 1);
    if (!trial->has_sums)
        form.coefficients[0] = 1;
    if (!trial->has_differences)
        form.dimensions[0] = target;
    return form;
}

static void assign(Trial *trial, Model *model) {
    Assignment assignments[DIMENSIONS];
    size_t count = (size_t)random_between(&trial->random, 1, 3);
    size_t first = random_below(&trial->random, DIMENSIONS);
    for (size_t i = 0; i < count; i++) {
        Dimension target = dimensions[(first + i) % DIMENSIONS];
        assignments[i] = (Assignment){target, random_value(trial, target)};
    }
    value_assign(trial->space, &model->value, assignments, count);
    for (size_t i = 0; i < model->count; i++) {
        Point old = model->points[i];
        for (size_t j = 0; j < count; j++)
            model->points[i].at[(first + j) % DIMENSIONS] = evaluate(&assignments[j].value, &old);
    }
}

static bool is_other_dimension(void *dropped, Dimension dimension) {
    return dimension != *(const Dimension *)dropped;
}

static void project(Trial *trial, Model *model) {
    size_t index = random_below(&trial->random, DIMENSIONS);
    Dimension dropped = dimensions[index];
    Value *value = &model->value;
    value->relations =
        trial->space->domain->project(trial->space, value_shape(value), is_other_dimension, &dropped);
    value->ranges[dropped] = range_point(0);
    for (size_t i = 0; i < model->count; i++)
        model->points[i].at[index] = 0;
}

static void run_steps(Trial *trial, Model *model, int count) {
    for (int step = 0; step < count; step++) {
        uint32_t choice = random_below(&trial->random, 12);
        if (choice == 0)
            project(trial, model);
        else if (choice < 4)
            assign(trial, model);
        else
            assume(trial, model);
        check(trial, model);
    }
}

static void fill_grid(const Trial *trial, Model *model) {
    model->value = value_uniform((Range){-2 * trial->scale, 2 * trial->scale});
    model->count = GRID_SIZE;
    for (int i = 0; i < GRID_SIZE; i++)
        for (int j = 0, rest = i; j < DIMENSIONS; j++, rest /= SIDE)
            model->points[i].at[j] = ((rest % SIDE) - 2) * trial->scale;
}

static bool holds_at_every_point(void *context, const Linear *form) {
    const Model *model = context;
    for (size_t i = 0; i < model->count; i++)
        if (evaluate(form, &model->points[i]) > 0)
            return false;
    return true;
}

static void join(Trial *trial, Model *model, Model *other, bool widens) {
    Workspace *space = trial->space;
    const Domain *domain = space->domain;
    Shape before = value_shape(&model->value);
    Shape after = value_shape(&other->value);
    bool was_included = domain->includes(space, before.relations, after);
    assert_true(!was_included ||
                domain->each_constraint(before.relations, NULL, holds_at_every_point, other));
    Value joined = value_join(space, &model->value, &other->value);
    if (widens) {
        joined.relations = domain->widen(space, before, after);
        assert_int_equal(joined.relations == before.relations, was_included);
        joined.ranges[dimensions[random_below(&trial->random, DIMENSIONS)]] = RANGE_ALL;
        trial->is_exact = false;
    }
    assert_true(domain->includes(space, joined.relations, before));
    assert_true(domain->includes(space, joined.relations, after));
    model->value = joined;
    for (size_t i = 0; i < other->count; i++)
        model->points[model->count++] = other->points[i];
    check(trial, model);
}

static void run_trials(Workspace *space, bool is_exact, Integer scale, uint64_t count) {
    Model *models = ARENA_NEW(space->arena, Model, 2);
    for (size_t kind = 0; (space->domain = domain_at(kind)); kind++) {
        bool has_sums = space->domain == domain_find("octagon");
        bool has_differences = has_sums || space->domain == domain_find("zone");
        // The others hold no inequalities, or hold them over the rationals.
        if (is_exact && space->domain->is_relational && !has_differences)
            continue;
        for (uint64_t seed = 1; seed <= (space->domain->uses_solver ? count / 100 : count); seed++) {
            Trial trial = {space, {seed}, has_differences, has_sums, is_exact, scale};
            fill_grid(&trial, &models[0]);
            run_steps(&trial, &models[0], 5);
            models[1] = models[0];
            run_steps(&trial, &models[0], 4);
            run_steps(&trial, &models[1], 4);
            join(&trial, &models[0], &models[1], seed % 4 == 0);
            // The joined value has points that neither side had.
            trial.is_exact = false;
            run_steps(&trial, &models[0], 4);
        }
    }
}

static void constraints_copies_and_joins_are_exact(void **state) {
    run_trials(*state, true, 1, 500);
}

static void any_form_is_sound(void **state) {
    run_trials(*state, false, 1, 500);
}

static void huge_weights_are_sound(void **state) {
    run_trials(*state, false, (Integer)1 << 61, 100);
    run_trials(*state, false, (Integer)1 << 63, 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constraints_copies_and_joins_are_exact),
        cmocka_unit_test(any_form_is_sound),
        cmocka_unit_test(huge_weights_are_sound),
    };
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
