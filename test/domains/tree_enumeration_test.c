// Random operations on trees over each domain, compared with the same operations on sets of points.
#include "domains/tree/tree.h"
#include "test/domains/client.h"
#include "test/domains/testing.h"

enum { DIMENSIONS = 3, REACH = 2, MOST_POINTS = 256, POOL = 4, RUNS = 60, STEPS = 60 };

// Z3 allocates so often that one run would take minutes. test/cases/pinned/smt-leaves.c still runs there.
#ifdef ARENA_IS_SANITIZED
enum { SOLVER_RUNS = 0 };
#else
enum { SOLVER_RUNS = 1 };
#endif

typedef struct {
    Integer at[DIMENSIONS + 1];
} Point;

// The value must hold all of the points.
typedef struct {
    Value value;
    Point points[MOST_POINTS];
    size_t count;
} Sample;

static Integer evaluate(const Linear *form, const Point *point) {
    Integer sum = form->constant;
    for (uint32_t i = 0; i < form->count; i++)
        sum += form->coefficients[i] * point->at[form->dimensions[i]];
    return sum;
}

static Linear random_form(Random *random) {
    Linear form = {.constant = random_between(random, -3, 3)};
    for (int terms = random_between(random, 1, 3); terms > 0; terms--) {
        int limit = random_below(random, 4) ? 1 : 2;
        Dimension dimension = random_between(random, 1, DIMENSIONS);
        assert_true(linear_add_term(&form, dimension, random_between(random, -limit, limit)));
    }
    return form;
}

static void reset(Sample *sample) {
    sample->value = value_uniform((Range){-REACH, REACH});
    sample->count = 0;
    for (int x = -REACH; x <= REACH; x++)
        for (int y = -REACH; y <= REACH; y++)
            for (int z = -REACH; z <= REACH; z++)
                sample->points[sample->count++] = (Point){{0, x, y, z}};
}

static bool relations_allow(Workspace *space, const Relations *relations, const Point *point) {
    Value single = value_uniform(range_point(0));
    for (Dimension i = 1; i <= DIMENSIONS; i++)
        single.ranges[i] = range_point(point->at[i]);
    return space->domain->includes(space, relations, value_shape(&single));
}

static bool value_holds(Workspace *space, const Value *value, const Point *point) {
    for (Dimension i = 1; i <= DIMENSIONS; i++)
        if (!range_contains(value->ranges[i], point->at[i]))
            return false;
    return relations_allow(space, value->relations, point);
}

static bool check_constraint(void *context, const Linear *form) {
    const Sample *sample = context;
    for (size_t i = 0; i < sample->count; i++)
        assert_true(evaluate(form, &sample->points[i]) <= 0);
    return true;
}

static void check(Workspace *space, Random *random, Sample *sample, Sample *other) {
    const Domain *domain = space->domain;
    Linear form = random_form(random);
    Range range = value_bound(space, &sample->value, form);
    Residue class =
        domain->residue ? domain->residue(space, value_shape(&sample->value), &form) : RESIDUE_ALL;
    bool is_included = domain->includes(space, other->value.relations, value_shape(&sample->value));
    for (const Point *point = sample->points; point < sample->points + sample->count; point++) {
        Integer offset = evaluate(&form, point) - class.remainder;
        assert_true(value_holds(space, &sample->value, point));
        assert_true(range_contains(range, evaluate(&form, point)));
        assert_true((class.modulus ? offset % class.modulus : offset) == 0);
        assert_true(!is_included || relations_allow(space, other->value.relations, point));
    }
    domain->each_constraint(sample->value.relations, other->value.relations, check_constraint, sample);
}

static void assume(Workspace *space, Sample *sample, Linear form) {
    size_t kept = 0;
    for (size_t i = 0; i < sample->count; i++)
        if (evaluate(&form, &sample->points[i]) <= 0)
            sample->points[kept++] = sample->points[i];
    sample->count = kept;
    assert_true(value_assume(space, &sample->value, form) || kept == 0);
}

static void assign(Workspace *space, Random *random, Sample *sample) {
    Dimension first = random_between(random, 1, DIMENSIONS);
    Assignment assignments[] = {{first, random_form(random)}, {first % DIMENSIONS + 1, random_form(random)}};
    size_t count = random_below(random, 2) ? 1 : COUNT_OF(assignments);
    value_assign(space, &sample->value, assignments, count);
    for (size_t i = 0; i < sample->count; i++) {
        Point old = sample->points[i];
        for (size_t j = 0; j < count; j++)
            sample->points[i].at[assignments[j].target] = evaluate(&assignments[j].value, &old);
    }
}

static bool differs(void *dropped, Dimension dimension) {
    return dimension != *(const Dimension *)dropped;
}

static void forget(Workspace *space, Random *random, Sample *sample) {
    Dimension dropped = random_between(random, 1, DIMENSIONS);
    sample->value.relations = space->domain->project(space, value_shape(&sample->value), differs, &dropped);
    sample->value.ranges[dropped] = (Range){-REACH, REACH};
    for (size_t i = 0; i < sample->count; i++)
        sample->points[i].at[dropped] = random_between(random, -REACH, REACH);
}

static void unite(Workspace *space, Random *random, Sample *sample, Sample *other, bool widens) {
    Value joined = value_join(space, &sample->value, &other->value);
    if (widens)
        joined.relations =
            space->domain->widen(space, value_shape(&sample->value), value_shape(&other->value));
    sample->value = joined;
    for (size_t i = 0; i < other->count; i++) {
        size_t slot = sample->count < MOST_POINTS ? sample->count++ : random_below(random, MOST_POINTS);
        sample->points[slot] = other->points[i];
    }
}

static void intersect(Workspace *space, Sample *sample, Sample *other, bool narrows) {
    size_t kept = 0;
    for (size_t i = 0; i < sample->count; i++)
        if (value_holds(space, &other->value, &sample->points[i]))
            sample->points[kept++] = sample->points[i];
    sample->count = kept;
    Shape shape = value_shape(&sample->value);
    bool has_points = narrows ? tree_narrow(space, &shape, value_shape(&other->value))
                              : tree_meet(space, &shape, other->value.relations);
    assert_true(has_points || kept == 0);
    sample->value.relations = shape.relations;
}

static void step(Workspace *space, Random *random, Sample *sample, Sample *other) {
    Linear form = random_form(random);
    uint32_t choice = random_below(random, 16);
    if (choice < 5)
        sample->value.relations = space->domain->decide(space, value_shape(&sample->value), &form);
    if (choice >= 3 && choice < 7)
        assume(space, sample, form);
    else if (choice >= 7 && choice < 10)
        assign(space, random, sample);
    else if (choice == 10)
        forget(space, random, sample);
    else if (choice >= 11 && choice < 14)
        unite(space, random, sample, other, choice == 13);
    else if (choice >= 14)
        intersect(space, sample, other, choice == 15);
}

static void run(Workspace *space, Random *random) {
    Sample *pool = ARENA_NEW(space->arena, Sample, POOL);
    for (size_t i = 0; i < POOL; i++)
        reset(&pool[i]);
    for (int i = 0; i < STEPS; i++) {
        uint32_t index = random_below(random, POOL);
        Sample *sample = &pool[index], *other = &pool[(index + 1 + random_below(random, POOL - 1)) % POOL];
        step(space, random, sample, other);
        if (sample->count == 0)
            *sample = *other;
        check(space, random, sample, other);
    }
}

static void no_point_is_lost(void **state) {
    Workspace *space = *state;
    Random random = {1};
    for (size_t i = 0; domain_at(i); i++) {
        for (int j = 0; j < (domain_at(i)->uses_solver ? SOLVER_RUNS : RUNS); j++) {
            ArenaMark mark = arena_mark(space->arena);
            space->domain = tree_of(space->arena, domain_at(i));
            run(space, &random);
            arena_release(space->arena, mark);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_point_is_lost)};
    return cmocka_run_group_tests(tests, workspace_create, workspace_destroy);
}
