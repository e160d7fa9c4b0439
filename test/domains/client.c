#include "test/domains/client.h"

#include "test/domains/testing.h"

#include <stdlib.h>

typedef struct {
    Workspace space;
    Arena arena, scratch;
} Fixture;

int workspace_create(void **state) {
    Fixture *fixture = calloc(1, sizeof *fixture);
    if (!fixture)
        return -1;
    fixture->space = (Workspace){domain_find("octagon"), &fixture->arena, &fixture->scratch, 0, NULL};
    *state = fixture;
    return 0;
}

int workspace_destroy(void **state) {
    Fixture *fixture = *state;
    bool scratch_was_released = fixture->scratch.size == 0;
    workspace_close(&fixture->space);
    arena_destroy(&fixture->arena);
    arena_destroy(&fixture->scratch);
    free(fixture);
    return scratch_was_released ? 0 : -1;
}

static Range read_range(const Box *box, Dimension dimension) {
    return ((const Value *)box)->ranges[dimension];
}

static bool narrow_range(Box *box, Dimension dimension, Range range) {
    Range narrowed = range_meet(read_range(box, dimension), range);
    if (range_is_empty(narrowed))
        return false;
    ((Value *)box)->ranges[dimension] = narrowed;
    return true;
}

Value value_uniform(Range range) {
    Value value = {.box = {read_range, narrow_range}};
    for (size_t i = 0; i < DIMENSION_LIMIT; i++)
        value.ranges[i] = range;
    return value;
}

Shape value_shape(Value *value) {
    return (Shape){value->relations, &value->box};
}

bool value_assume(Workspace *space, Value *value, Linear form) {
    Shape shape = value_shape(value);
    bool is_satisfiable = space->domain->assume(space, &shape, &form);
    value->relations = shape.relations;
    return is_satisfiable;
}

Range value_bound(Workspace *space, Value *value, Linear form) {
    return space->domain->bound(space, value_shape(value), &form);
}

void value_assign(Workspace *space, Value *value, const Assignment *assignments, size_t count) {
    Value old = *value;
    value->relations = space->domain->assign(space, value_shape(&old), assignments, count);
    for (size_t i = 0; i < count; i++)
        value->ranges[assignments[i].target] = value_bound(space, &old, assignments[i].value);
}

Value value_join(Workspace *space, Value *a, Value *b) {
    Value joined = *a;
    Dimension varying[DIMENSION_LIMIT];
    size_t count = 0;
    for (Dimension i = 1; i < DIMENSION_LIMIT; i++) {
        joined.ranges[i] = range_join(a->ranges[i], b->ranges[i]);
        if (!range_equal(a->ranges[i], b->ranges[i]))
            varying[count++] = i;
    }
    joined.relations = space->domain->join(space, value_shape(a), value_shape(b), varying, count);
    return joined;
}

Linear form_of(int64_t a, Dimension x, int64_t b, Dimension y, Integer constant) {
    Linear form = {.constant = constant};
    assert_true(linear_add_term(&form, x, a) && linear_add_term(&form, y, b));
    return form;
}
