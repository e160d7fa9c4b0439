// The simplex method with bounded variables and Bland's rule. The variables are the columns, and the linear
// part of each constraint. Those outside the basis have integer values, so no fractions are stored.
#include "domains/polyhedra/simplex.h"

#include <string.h>

typedef struct {
    Exact bounds[2]; // these two are indexed by whether the bound is the upper one
    bool has_bound[2];
    bool is_basic;
    size_t place; // its row if it is basic, and otherwise its entry in each row
} SimplexVariable;

typedef enum { STATUS_UNSOLVED, STATUS_FEASIBLE, STATUS_EMPTY, STATUS_GIVEN_UP } Status;

// A row says: row[0] * its basic variable = row[1] * nonbasic[1] + ..., with row[0] > 0.
struct Simplex {
    Workspace *space;
    Arena *scratch;
    size_t width, height;
    Exact *rows; // the objective is an extra, last row
    Exact *values;
    SimplexVariable *variables, **basic, **nonbasic;
    Status status;
};

// How far a variable can move: distance / rate.
typedef struct {
    Exact distance, rate;
    SimplexVariable *blocker;
    bool is_upper;
} PivotStep;

static Exact *row_at(const Simplex *simplex, size_t index) {
    return simplex->rows + (index * (simplex->width + 1));
}

static void clamp(Simplex *simplex, const SimplexVariable *variable) {
    Exact *value = &simplex->values[variable->place];
    for (int side = 0; side < 2; side++)
        if (variable->has_bound[side] && exact_compare(*value, variable->bounds[side]) == (side ? 1 : -1))
            *value = variable->bounds[side];
}

void simplex_lift(Simplex *simplex, size_t index) {
    SimplexVariable *variable = &simplex->variables[simplex->width + index];
    variable->has_bound[0] = variable->has_bound[1] = false;
    if (simplex->status != STATUS_FEASIBLE)
        simplex->status = STATUS_UNSOLVED;
}

void simplex_impose(Simplex *simplex, size_t index, Constraint constraint) {
    SimplexVariable *variable = &simplex->variables[simplex->width + index];
    variable->bounds[0] = variable->bounds[1] = exact_negate(simplex->scratch, constraint.row[0]);
    variable->has_bound[0] = constraint.is_equality;
    variable->has_bound[1] = true;
    if (!variable->is_basic)
        clamp(simplex, variable);
    simplex->status = STATUS_UNSOLVED;
}

Simplex *simplex_create(const Polyhedron *polyhedron) {
    Arena *scratch = polyhedron->space->scratch;
    size_t width = polyhedron->width, height = polyhedron->constraints.count;
    Simplex *simplex = arena_allocate(scratch, sizeof *simplex);
    *simplex = (Simplex){.space = polyhedron->space, .scratch = scratch, .width = width, .height = height};
    simplex->rows = ARENA_NEW(scratch, Exact, (height + 2) * (width + 1));
    simplex->values = row_at(simplex, height + 1);
    simplex->variables = arena_allocate(scratch, (width + height) * sizeof(SimplexVariable));
    simplex->basic =
        (SimplexVariable **)arena_allocate(scratch, (height + width + 1) * sizeof(SimplexVariable *));
    simplex->nonbasic = simplex->basic + height;
    charge_entries(simplex->space, height * width);
    for (size_t i = 0; i < width; i++) {
        Range range = polyhedron->ranges[i];
        simplex->variables[i] =
            (SimplexVariable){{exact_of(scratch, range.low), exact_of(scratch, range.high)},
                              {range.low != INTEGER_MIN, range.high != INTEGER_MAX},
                              .place = i + 1};
        simplex->nonbasic[i + 1] = &simplex->variables[i];
        clamp(simplex, &simplex->variables[i]);
    }
    for (size_t i = 0; i < height; i++) {
        memcpy(row_at(simplex, i), polyhedron->constraints.items[i].row, (width + 1) * sizeof(Exact));
        row_at(simplex, i)[0] = EXACT(1);
        simplex->basic[i] = &simplex->variables[width + i];
        *simplex->basic[i] = (SimplexVariable){.is_basic = true, .place = i};
        simplex_impose(simplex, i, polyhedron->constraints.items[i]);
    }
    return simplex;
}

// Adds `factor` times the variable that `definition` is the row of.
static void add_multiple(Simplex *simplex, Exact *row, Exact factor, const Exact *definition) {
    Arena *scratch = simplex->scratch;
    row[0] = exact_multiply(scratch, row[0], definition[0]);
    row_combine(scratch, row + 1, definition[0], row + 1, factor, definition + 1, simplex->width);
    if (!exact_is_one(row[0]))
        row_normalise(scratch, row, simplex->width + 1);
}

// The basic variable leaves the basis at one of its bounds, and the one of that entry takes its row.
static void pivot(Simplex *simplex, SimplexVariable *leaving, bool is_upper, size_t entry) {
    size_t index = leaving->place, changed = 1;
    Exact *solved = row_at(simplex, index);
    Exact denominator = solved[0];
    solved[0] = exact_negate(simplex->scratch, solved[entry]);
    solved[entry] = exact_negate(simplex->scratch, denominator);
    if (exact_sign(solved[0]) < 0)
        row_negate(simplex->scratch, solved, solved, simplex->width + 1);
    for (size_t i = 0; i <= simplex->height; i++) {
        Exact *row = row_at(simplex, i);
        Exact factor = row[entry];
        if (i == index || exact_is_zero(factor))
            continue;
        row[entry] = EXACT(0);
        add_multiple(simplex, row, factor, solved);
        changed++;
    }
    charge_entries(simplex->space, changed * simplex->width);
    SimplexVariable *entering = simplex->nonbasic[entry];
    entering->is_basic = true;
    entering->place = index;
    leaving->is_basic = false;
    leaving->place = entry;
    simplex->basic[index] = entering;
    simplex->nonbasic[entry] = leaving;
    simplex->values[entry] = leaving->bounds[is_upper];
}

// The row's variable times row[0].
static Exact scaled_value(const Simplex *simplex, const Exact *row) {
    return row_dot(simplex->scratch, row + 1, simplex->values + 1, simplex->width);
}

// How far a basic variable is inside a bound, times row[0].
static Exact scaled_room(const Simplex *simplex, const SimplexVariable *variable, bool is_upper,
                         Exact value) {
    Exact bound =
        exact_multiply(simplex->scratch, variable->bounds[is_upper], *row_at(simplex, variable->place));
    return exact_subtract(simplex->scratch, is_upper ? bound : value, is_upper ? value : bound);
}

// The entry of the first variable that is free to move the row's value that way; 0 if there is none.
static size_t find_entering(const Simplex *simplex, const Exact *row, bool raises) {
    size_t best = 0;
    for (size_t i = 1; i <= simplex->width; i++) {
        const SimplexVariable *variable = simplex->nonbasic[i];
        if (exact_is_zero(row[i]) || (best && variable > simplex->nonbasic[best]))
            continue;
        bool rises = (exact_sign(row[i]) > 0) == raises;
        if (!variable->has_bound[rises] || !exact_equal(simplex->values[i], variable->bounds[rises]))
            best = i;
    }
    return best;
}

// Moves the first variable that is out of bounds to its bound.
static Status repair(Simplex *simplex) {
    charge_entries(simplex->space, simplex->height * simplex->width / 2);
    for (size_t i = 0; i < simplex->width + simplex->height; i++) {
        SimplexVariable *variable = &simplex->variables[i];
        if (!variable->is_basic)
            continue;
        const Exact *row = row_at(simplex, variable->place);
        Exact value = scaled_value(simplex, row);
        for (int side = 0; side < 2; side++) {
            if (!variable->has_bound[side] || exact_sign(scaled_room(simplex, variable, side, value)) >= 0)
                continue;
            size_t entry = find_entering(simplex, row, !side);
            if (!entry)
                return STATUS_EMPTY;
            pivot(simplex, variable, side, entry);
            return STATUS_UNSOLVED;
        }
    }
    return STATUS_FEASIBLE;
}

bool simplex_is_empty(Simplex *simplex) {
    for (size_t steps = 0; simplex->status == STATUS_UNSOLVED; steps++)
        simplex->status = steps < SIMPLEX_STEPS ? repair(simplex) : STATUS_GIVEN_UP;
    return simplex->status == STATUS_EMPTY;
}

static bool is_shorter(Arena *scratch, const PivotStep *a, const PivotStep *b) {
    int order = exact_compare(exact_multiply(scratch, a->distance, b->rate),
                              exact_multiply(scratch, b->distance, a->rate));
    return order < 0 || (order == 0 && b->blocker->is_basic && a->blocker < b->blocker);
}

// No blocker if the variable of that entry can move for ever.
static PivotStep longest_step(Simplex *simplex, size_t entry, bool rises) {
    Arena *scratch = simplex->scratch;
    SimplexVariable *moving = simplex->nonbasic[entry];
    PivotStep best = {0};
    size_t visited = 1;
    if (moving->has_bound[rises]) {
        Exact distance = exact_subtract(scratch, moving->bounds[rises], simplex->values[entry]);
        best = (PivotStep){exact_magnitude(scratch, distance), EXACT(1), moving, rises};
    }
    for (size_t i = 0; i < simplex->height; i++) {
        const Exact *row = row_at(simplex, i);
        bool is_upper = (exact_sign(row[entry]) > 0) == rises;
        if (exact_is_zero(row[entry]) || !simplex->basic[i]->has_bound[is_upper])
            continue;
        PivotStep step = {scaled_room(simplex, simplex->basic[i], is_upper, scaled_value(simplex, row)),
                          exact_magnitude(scratch, row[entry]), simplex->basic[i], is_upper};
        if (!best.blocker || is_shorter(scratch, &step, &best))
            best = step;
        visited++;
    }
    charge_entries(simplex->space, visited * simplex->width);
    return best;
}

static const Exact *set_objective(Simplex *simplex, const Exact *row, int sign) {
    Arena *scratch = simplex->scratch;
    Exact *objective = row_at(simplex, simplex->height);
    memset(objective, 0, (simplex->width + 1) * sizeof *objective);
    objective[0] = EXACT(1);
    simplex->space->work++;
    for (size_t i = 0; i < simplex->width; i++) {
        if (exact_is_zero(row[i + 1]))
            continue;
        const SimplexVariable *variable = &simplex->variables[i];
        Exact factor =
            exact_multiply(scratch, exact_multiply(scratch, row[i + 1], EXACT(sign)), objective[0]);
        if (variable->is_basic)
            add_multiple(simplex, objective, factor, row_at(simplex, variable->place));
        else
            objective[variable->place] = exact_add(scratch, objective[variable->place], factor);
    }
    return objective;
}

static Maximum read_maximum(const Simplex *simplex, const Exact *objective, Exact constant) {
    Arena *scratch = simplex->scratch;
    Exact value = scaled_value(simplex, objective);
    Exact whole = exact_floor_divide(scratch, value, objective[0]);
    return (Maximum){exact_add(scratch, whole, constant), true,
                     exact_equal(exact_multiply(scratch, whole, objective[0]), value)};
}

Maximum simplex_maximum(Simplex *simplex, const Exact *row, int sign) {
    if (simplex_is_empty(simplex) || simplex->status == STATUS_GIVEN_UP)
        return (Maximum){0};
    const Exact *objective = set_objective(simplex, row, sign);
    for (size_t steps = 0; steps < SIMPLEX_STEPS; steps++) {
        size_t entry = find_entering(simplex, objective, true);
        if (!entry)
            return read_maximum(simplex, objective, exact_multiply(simplex->scratch, row[0], EXACT(sign)));
        PivotStep step = longest_step(simplex, entry, exact_sign(objective[entry]) > 0);
        if (!step.blocker)
            break;
        if (step.blocker->is_basic)
            pivot(simplex, step.blocker, step.is_upper, entry);
        else
            simplex->values[entry] = step.blocker->bounds[step.is_upper];
    }
    return (Maximum){0};
}

bool simplex_implies(Simplex *simplex, const Exact *row, int sign) {
    Maximum maximum = simplex_maximum(simplex, row, sign);
    return maximum.is_known ? exact_sign(maximum.floor) <= 0 : simplex_is_empty(simplex);
}

Range simplex_range(Simplex *simplex, const Exact *row) {
    Maximum high = simplex_maximum(simplex, row, 1), low = simplex_maximum(simplex, row, -1);
    Range range = RANGE_ALL;
    Integer bound;
    if (high.is_known && exact_to_integer(high.floor, &bound))
        range.high = bound;
    if (low.is_known && exact_to_integer(low.floor, &bound))
        range.low = -bound;
    return range;
}
