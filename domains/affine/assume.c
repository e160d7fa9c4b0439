// Tests: they narrow the box along the equations, and one that leaves its form a single value is an equation.
#include "domains/affine/operations.h"
#include "domains/affine/solve.h"
#include "domains/box.h"

// Narrowing around a cycle of equations may creep, so it is cut off.
enum { MOST_CHANGES = 32, MOST_ROUNDS = 3 };

typedef struct {
    Dimension items[MOST_CHANGES];
    size_t count;
} BoundChanges;

static void add_change(BoundChanges *changes, Dimension dimension) {
    for (size_t i = 0; i < changes->count; i++)
        if (changes->items[i] == dimension)
            return;
    if (changes->count < MOST_CHANGES)
        changes->items[changes->count++] = dimension;
}

static bool narrow_by(Workspace *space, Box *box, const Equation *equation, Range subject,
                      BoundChanges *changes) {
    for (uint32_t i = equation_first_term(equation); i < equation->count; i++) {
        Dimension dimension = equation->entries[i].column;
        if (dimension == COLUMN_SUBJECT)
            break;
        space->work++;
        Solutions solutions = equation_solve(equation, i, box, subject);
        Range before = box->range(box, dimension);
        Range after = residue_snap(solutions.residue, range_meet(before, solutions.range));
        if (range_equal(before, after))
            continue;
        if (range_is_empty(after) || !box->narrow(box, dimension, after))
            return false;
        add_change(changes, dimension);
    }
    return true;
}

static bool is_affected(const Equation *equation, const BoundChanges *changes) {
    for (size_t i = 0; i < changes->count; i++)
        if (equation_mentions(equation, changes->items[i]))
            return true;
    return false;
}

static bool propagate(const System *system, Box *box, BoundChanges changes) {
    for (int round = 0; round < MOST_ROUNDS && changes.count > 0; round++) {
        BoundChanges next = {.count = 0};
        for (size_t i = 0; i < system->equations.count; i++) {
            const Equation *equation = system->equations.items[i];
            if (is_affected(equation, &changes) && !narrow_by(system->space, box, equation, RANGE_ALL, &next))
                return false;
        }
        changes = next;
    }
    return true;
}

// Leaves in `values` those of the form from before the test.
static bool assume_in_system(System *system, Shape shape, const Linear *form, Range *values) {
    Readings readings = affine_readings(system, shape, form);
    Solutions solutions = affine_solutions(shape, form, &readings);
    *values = solutions.range;
    Range left = residue_snap(solutions.residue, range_meet(solutions.range, (Range){INTEGER_MIN, 0}));
    if (range_is_empty(left))
        return false;
    // The client may have narrowed these itself.
    BoundChanges changes = {.count = 0};
    for (uint32_t i = 0; i < form->count; i++)
        add_change(&changes, form->dimensions[i]);
    for (size_t i = 0; i < readings.count; i++)
        if (!narrow_by(system->space, shape.box, readings.items[i], left, &changes))
            return false;
    if (form->count > 1 && left.low == 0 && !range_is_point(box_evaluate(shape.box, form)) &&
        !system_add(system, equation_of_form(system->space, form)))
        return false;
    return propagate(system, shape.box, changes);
}

static const Relations *with_recent(Workspace *space, const Relations *relations, const Linear *form) {
    Relations *result = ARENA_NEW(space->arena, Relations, 1);
    if (relations)
        *result = *relations;
    for (size_t i = RECENT_CAPACITY - 1; i > 0; i--)
        result->recent[i] = result->recent[i - 1];
    result->recent[0] = arena_copy(space->arena, form, sizeof *form);
    return result;
}

bool affine_assume(Workspace *space, Shape *shape, const Linear *form) {
    if (form->count < 2 && affine_count(shape->relations) == 0)
        return interval_domain.assume(space, shape, form);
    System system = system_open(space, shape->relations);
    Range values;
    bool is_feasible = assume_in_system(&system, *shape, form, &values);
    if (is_feasible && system.equations.count > affine_count(shape->relations)) {
        shape->relations = system_store(&system, shape->relations);
        return true;
    }
    system_close(&system);
    if (is_feasible && form->count > 1 && values.low < 0 && values.high > 0)
        shape->relations = with_recent(space, shape->relations, form);
    return is_feasible;
}
