// Removes redundant constraints, the most complex first.
#include "domains/polyhedra/simplex.h"

static size_t complexity(const Polyhedron *polyhedron, Constraint constraint) {
    enum { TERM_WEIGHT = 2, UNPINNED_WEIGHT = 1 << 12, INEQUALITY_WEIGHT = 1 << 13 };
    return (TERM_WEIGHT * polyhedron_terms(polyhedron, constraint.row)) +
           polyhedron_coefficient_bits(polyhedron, constraint.row) +
           (constraint.is_pinned ? 0 : UNPINNED_WEIGHT) + (constraint.is_equality ? 0 : INEQUALITY_WEIGHT);
}

static void sort_constraints(Polyhedron *polyhedron) {
    Constraint *items = polyhedron->constraints.items;
    size_t *keys = arena_allocate(polyhedron->space->scratch, polyhedron->constraints.count * sizeof *keys);
    for (size_t i = 0; i < polyhedron->constraints.count; i++) {
        Constraint constraint = items[i];
        size_t key = complexity(polyhedron, constraint), place = i;
        for (; place > 0 && keys[place - 1] > key; place--) {
            items[place] = items[place - 1];
            keys[place] = keys[place - 1];
        }
        items[place] = constraint;
        keys[place] = key;
    }
}

// Over the rationals: a constraint that cuts off no integer point may still sharpen later bounds.
static bool is_at_most_zero(Maximum maximum) {
    return maximum.is_known && exact_sign(maximum.floor) < (maximum.is_integer ? 1 : 0);
}

static bool is_redundant(Simplex *simplex, Constraint constraint) {
    return is_at_most_zero(simplex_maximum(simplex, constraint.row, 1)) &&
           (!constraint.is_equality || is_at_most_zero(simplex_maximum(simplex, constraint.row, -1)));
}

void polyhedron_prune(Polyhedron *polyhedron) {
    ConstraintList *list = &polyhedron->constraints;
    sort_constraints(polyhedron);
    if (list->count > WORKING_CONSTRAINTS)
        list->count = WORKING_CONSTRAINTS;
    ArenaMark mark = arena_mark(polyhedron->space->scratch);
    Simplex *simplex = simplex_create(polyhedron);
    for (size_t i = list->count; i-- > 0;) {
        if (list->items[i].is_pinned)
            continue;
        simplex_lift(simplex, i);
        if (is_redundant(simplex, list->items[i]))
            list->items[i].row = NULL;
        else
            simplex_impose(simplex, i, list->items[i]);
    }
    arena_release(polyhedron->space->scratch, mark);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].row)
            list->items[kept++] = list->items[i];
    list->count = kept;
}
