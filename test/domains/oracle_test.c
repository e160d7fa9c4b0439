// Random sequences of operations, each compared with the same operation in PPL. A result must hold at the
// images of the integer points, and where a domain is exact, be no larger than PPL's rational result.
#include "domains/octagon/octagon.h"
#include "domains/polyhedra/budget.h"
#include "domains/polyhedra/polyhedra.h"
#include "test/domains/oracle/oracle.h"
#include "test/domains/testing.h"

#include <stdlib.h>

typedef struct {
    Workspace *space;
    Random random;
    bool is_exact; // only operations that the domain does exactly
    int reach;     // of the first box
} Trial;

// Points before an operation, and the assignments that it applies to them.
typedef struct {
    Oracle points;
    const Assignment *assignments;
    size_t count;
} Source;

static Dimension random_dimension(Trial *trial) {
    return 1 + random_below(&trial->random, ORACLE_DIMENSIONS);
}

static Linear random_general_form(Trial *trial) {
    Linear form = {.constant = random_between(&trial->random, -trial->reach, trial->reach / 2)};
    int largest = trial->is_exact ? 1 : 5;
    for (int terms = random_between(&trial->random, 1, 4); terms > 0; terms--) {
        Dimension dimension = random_dimension(trial);
        assert_true(linear_add_term(&form, dimension, random_between(&trial->random, -largest, largest)));
    }
    return form;
}

// In an exact trial, one that the domain can hold.
static Linear random_form(Trial *trial) {
    const Domain *domain = trial->space->domain;
    for (;;) {
        Linear form = random_general_form(trial);
        int64_t x = form.coefficients[0], y = form.coefficients[1];
        if (!trial->is_exact || domain->holds_sums || form.count < 2 ||
            (form.count == 2 && (x == 1 || x == -1) && (y == -x || (y == x && domain == &octagon_domain))))
            return form;
    }
}

static Linear random_value(Trial *trial) {
    const Domain *domain = trial->space->domain;
    for (;;) {
        Linear form = random_form(trial);
        int64_t x = form.coefficients[0];
        if (!trial->is_exact || domain->holds_sums || form.count == 0 ||
            (form.count == 1 && (x == 1 || (x == -1 && domain == &octagon_domain))))
            return form;
    }
}

static bool holds_after(void *context, const Linear *form) {
    const Source *source = context;
    Linear before = *form;
    for (size_t i = 0; i < source->count; i++) {
        const Assignment *assignment = &source->assignments[i];
        int64_t factor = linear_coefficient(form, assignment->target);
        assert_true(linear_add_term(&before, assignment->target, -factor) &&
                    linear_add_scaled(&before, &assignment->value, factor));
    }
    return oracle_implies(source->points, &before);
}

static void check_soundness(const Trial *trial, const Value *value, Source source) {
    assert_true(trial->space->domain->each_constraint(value->relations, NULL, holds_after, &source));
    for (Dimension x = 1; x <= ORACLE_DIMENSIONS; x++) {
        Linear upper = form_of(1, x, 0, x, -value->ranges[x].high);
        Linear lower = form_of(-1, x, 0, x, value->ranges[x].low);
        assert_true(holds_after(&source, &upper) && holds_after(&source, &lower));
    }
}

// Checks the precision of an operation and the bounds after it, and deletes `expected`.
static void check_result(Trial *trial, Value *value, Oracle expected) {
    const Domain *domain = trial->space->domain;
    Oracle actual = oracle_of(domain, value);
    if (domain->holds_sums && oracle_facets(expected) > BLOCK_CONSTRAINTS)
        trial->is_exact = false;
    if (trial->is_exact && domain->holds_sums)
        assert_true(ppl_Polyhedron_contains_Polyhedron(expected, actual) > 0);
    for (int i = 0; i < 3 && !ppl_Polyhedron_is_empty(actual); i++) {
        Linear form = random_form(trial), excess = form;
        Integer high = value_bound(trial->space, value, form).high;
        excess.constant -= high;
        assert_true(oracle_implies(actual, &excess));
        assert_true(!trial->is_exact || high <= oracle_rational_maximum(expected, &form));
        assert_true(!domain->holds_sums || high <= oracle_rational_maximum(actual, &form));
    }
    ppl_delete_Polyhedron(actual);
    ppl_delete_Polyhedron(expected);
}

// Rounding one bound may allow another to be narrowed. Exactness needs a box with none of these left.
static bool close_box(Trial *trial, Value *value) {
    for (bool has_changed = true; has_changed;) {
        Value old = *value;
        has_changed = false;
        for (Dimension x = 1; x <= ORACLE_DIMENSIONS; x++) {
            if (!value_assume(trial->space, value, form_of(1, x, 0, x, -value->ranges[x].high)))
                return false;
            has_changed |= !range_equal(old.ranges[x], value->ranges[x]);
        }
    }
    return true;
}

// Leaves the value as it is if no integer point would be left.
static void assume(Trial *trial, Value *value) {
    Linear form = random_form(trial);
    Oracle expected = oracle_of(trial->space->domain, value);
    oracle_assume(expected, &form);
    Value result = *value;
    bool is_satisfiable = value_assume(trial->space, &result, form);
    if (oracle_integer_maximum(expected, &(Linear){0}) == INTEGER_MIN) {
        assert_false(is_satisfiable && trial->is_exact && ppl_Polyhedron_is_empty(expected));
        ppl_delete_Polyhedron(expected);
        return;
    }
    assert_true(is_satisfiable);
    *value = result;
    check_soundness(trial, value, (Source){.points = expected});
    check_result(trial, value, expected);
}

static bool is_other_dimension(void *dropped, Dimension dimension) {
    return dimension != *(const Dimension *)dropped;
}

// A projection is compared with the assignment of 0.
static void assign(Trial *trial, Value *value, bool projects) {
    Workspace *space = trial->space;
    Dimension target = random_dimension(trial);
    Assignment assignments[2] = {{.target = target}, {.target = 1 + (target % ORACLE_DIMENSIONS)}};
    size_t count = projects ? 1 : 1 + random_below(&trial->random, 2);
    Oracle points = oracle_of(space->domain, value);
    if (projects) {
        value->relations = space->domain->project(space, value_shape(value), is_other_dimension, &target);
        value->ranges[target] = range_point(0);
    } else {
        for (size_t i = 0; i < count; i++)
            assignments[i].value = random_value(trial);
        value_assign(space, value, assignments, count);
    }
    check_soundness(trial, value, (Source){points, assignments, count});
    oracle_assign(points, assignments, count);
    check_result(trial, value, points);
}

static void run_steps(Trial *trial, Value *value, int count) {
    for (int step = 0; step < count; step++) {
        uint32_t choice = random_below(&trial->random, 10);
        if (choice < 3)
            assign(trial, value, choice == 0);
        else
            assume(trial, value);
        assert_true(close_box(trial, value));
    }
}

static bool holds_rationally(void *points, const Linear *form) {
    return oracle_rational_maximum(points, form) <= 0;
}

static void check_inclusion(Trial *trial, const Relations *outer, Value *inner, Oracle points) {
    const Domain *domain = trial->space->domain;
    if (domain->includes(trial->space, outer, value_shape(inner)))
        assert_true(domain->each_constraint(outer, NULL, holds_after, &(Source){.points = points}));
    else if (trial->is_exact || domain->holds_sums)
        assert_false(domain->each_constraint(outer, NULL, holds_rationally, points));
}

static void join(Trial *trial, Value *a, Value *b) {
    static const Dimension all[ORACLE_DIMENSIONS] = {1, 2, 3, 4};
    Workspace *space = trial->space;
    Oracle left = oracle_of(space->domain, a), right = oracle_of(space->domain, b);
    check_inclusion(trial, a->relations, b, right);
    Value joined = value_join(space, a, b), widened = joined;
    joined.relations = space->domain->join(space, value_shape(a), value_shape(b), all, COUNT_OF(all));
    widened.relations = space->domain->widen(space, value_shape(a), value_shape(b));
    for (int i = 0; i < 4; i++)
        check_soundness(trial, i / 2 ? &joined : &widened, (Source){.points = i % 2 ? left : right});
    check_inclusion(trial, joined.relations, b, right);
    ppl_Polyhedron_poly_hull_assign(left, right);
    ppl_delete_Polyhedron(right);
    *a = joined;
    check_result(trial, a, left);
}

static void run_trials(Workspace *space, const Domain *domain, bool is_exact, uint64_t count) {
    space->domain = domain;
    for (uint64_t seed = 1; seed <= count; seed++) {
        Trial trial = {space, {seed}, is_exact, seed % 2 ? 3 : 8};
        Value a = value_uniform((Range){-trial.reach, trial.reach});
        run_steps(&trial, &a, 2);
        Value b = a;
        run_steps(&trial, &a, 3);
        run_steps(&trial, &b, 3);
        join(&trial, &a, &b);
        // The joined value has points that neither side had, and may fill the budget.
        trial.is_exact = false;
        run_steps(&trial, &a, 2);
    }
}

static void polyhedra_are_exact(void **state) {
    run_trials(*state, &polyhedra_domain, true, 400);
}

static void octagons_and_zones_are_exact(void **state) {
    run_trials(*state, &octagon_domain, true, 120);
    run_trials(*state, &zone_domain, true, 120);
}

static void any_form_is_sound(void **state) {
    run_trials(*state, &polyhedra_domain, false, 60);
    run_trials(*state, &octagon_domain, false, 60);
    run_trials(*state, &zone_domain, false, 60);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(polyhedra_are_exact),
        cmocka_unit_test(octagons_and_zones_are_exact),
        cmocka_unit_test(any_form_is_sound),
    };
    if (ppl_initialize() < 0)
        return EXIT_FAILURE;
    int failures = cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
    ppl_finalize();
    return failures;
}
