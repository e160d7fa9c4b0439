// Affine hulls, and inclusion.
#include "domains/affine/operations.h"
#include "domains/affine/solve.h"

enum { MOST_VARYING = 24 };

static bool system_has(const System *system, const Equation *equation) {
    return affine_has_equation(
        &(Relations){.equations = system->equations.items, .count = system->equations.count}, equation);
}

// Zassenhaus's algorithm: of the rows (a, a) and (b, 0), the combinations whose first half cancels have in
// their second half what both systems imply. An equation that both have takes no part: no other has its
// pivot.
static void add_common_consequences(System *result, const System *a, const System *b) {
    Workspace *space = result->space;
    System halves = system_open(space, NULL);
    for (size_t i = 0; i < b->equations.count; i++) {
        const Equation *equation = b->equations.items[i];
        if (system_has(a, equation))
            system_add(result, equation);
        else
            system_add(&halves, equation_to_shadow(space, equation, false));
    }
    for (size_t i = 0; i < a->equations.count; i++)
        if (!system_has(b, a->equations.items[i]))
            system_add(&halves, equation_to_shadow(space, a->equations.items[i], true));
    for (size_t i = 0; i < halves.equations.count; i++)
        if (equation_pivot(halves.equations.items[i]) < COLUMN_SHADOW)
            system_add(result, halves.equations.items[i]);
}

// With the values that the box gives to the dimensions of both relations.
static System open_with_points(Workspace *space, Shape shape, const Relations *other) {
    System system = system_open(space, shape.relations);
    system_add_points(&system, shape.box, shape.relations);
    if (other != shape.relations)
        system_add_points(&system, shape.box, other);
    return system;
}

const Relations *affine_join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count) {
    System result = system_open(space, NULL);
    System left = open_with_points(space, a, b.relations), right = open_with_points(space, b, a.relations);
    for (size_t i = 0; i < count && i < MOST_VARYING; i++) {
        system_add_point(&left, a.box, varying[i]);
        system_add_point(&right, b.box, varying[i]);
    }
    add_common_consequences(&result, &left, &right);
    return system_store(&result, a.relations);
}

// Each step that changes the equations lowers their number, so the hull itself is a widening.
const Relations *affine_widen(Workspace *space, Shape before, Shape after) {
    if (affine_includes(space, before.relations, after))
        return before.relations;
    System result = system_open(space, NULL);
    System left = system_open(space, before.relations),
           right = open_with_points(space, after, before.relations);
    add_common_consequences(&result, &left, &right);
    return system_store(&result, before.relations);
}

static bool implies_equations(Workspace *space, const Relations *outer, Shape inner) {
    System system = open_with_points(space, inner, outer);
    bool holds = true;
    for (size_t i = 0; holds && i < outer->count; i++)
        holds = system_reduce(&system, outer->equations[i])->count == 0;
    system_close(&system);
    return holds;
}

bool affine_includes(Workspace *space, const Relations *outer, Shape inner) {
    if (!outer || outer == inner.relations)
        return true;
    for (size_t i = 0; i < RECENT_CAPACITY && outer->recent[i]; i++)
        if (affine_solve(space, inner, outer->recent[i]).range.high > 0)
            return false;
    return implies_equations(space, outer, inner);
}
