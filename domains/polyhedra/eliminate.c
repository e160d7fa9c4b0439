// Projection: by substitution where an equality allows it, and otherwise by Fourier and Motzkin's method.
#include "domains/polyhedra/polyhedron.h"

// 0 for a substitution, which loses nothing and adds no constraint.
static size_t elimination_cost(const Polyhedron *polyhedron, size_t column) {
    size_t counts[2] = {1, 1};
    for (size_t i = 0; i < polyhedron->constraints.count; i++) {
        const Constraint *constraint = &polyhedron->constraints.items[i];
        if (exact_is_zero(constraint->row[column + 1]))
            continue;
        if (constraint->is_equality)
            return 0;
        counts[exact_sign(constraint->row[column + 1]) > 0]++;
    }
    return range_is_point(polyhedron->ranges[column]) ? 0 : counts[0] * counts[1];
}

// The width if none is marked.
static size_t cheapest_column(const Polyhedron *polyhedron, const bool *is_dropped) {
    size_t best = polyhedron->width, least = SIZE_MAX;
    for (size_t i = 0; i < polyhedron->width && least > 0; i++) {
        size_t cost = is_dropped[i] ? elimination_cost(polyhedron, i) : SIZE_MAX;
        if (cost < least) {
            least = cost;
            best = i;
        }
    }
    return best;
}

// Removes the constraints that mention the column, and returns them with its bounds.
static ConstraintList take_constraints(Polyhedron *polyhedron, size_t column) {
    ConstraintList taken = {0}, *all = &polyhedron->constraints;
    size_t kept = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (exact_is_zero(all->items[i].row[column + 1]))
            all->items[kept++] = all->items[i];
        else
            VECTOR_PUSH(polyhedron->space->scratch, taken, all->items[i]);
    }
    all->count = kept;
    if (taken.count > 0)
        polyhedron_list_bounds(polyhedron, column, &taken);
    return taken;
}

// The one with the fewest terms, or NULL.
static const Constraint *find_equality(const Polyhedron *polyhedron, ConstraintList list) {
    const Constraint *best = NULL;
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i].is_equality && (!best || polyhedron_terms(polyhedron, list.items[i].row) <
                                                       polyhedron_terms(polyhedron, best->row)))
            best = &list.items[i];
    return best;
}

static void add_cancelled(Polyhedron *polyhedron, Constraint constraint, const Exact *pivot, size_t column) {
    Exact *row = polyhedron_zero_row(polyhedron);
    row_cancel(polyhedron->space->scratch, row, constraint.row, constraint.row[column + 1], pivot,
               pivot[column + 1], polyhedron->width + 1);
    charge_entries(polyhedron->space, 2 * polyhedron->width);
    if (polyhedron_coefficient_bits(polyhedron, row) <= COEFFICIENT_BITS)
        polyhedron_add(polyhedron, (Constraint){.row = row, .is_equality = constraint.is_equality});
}

static void add_opposed_pairs(Polyhedron *polyhedron, ConstraintList list, size_t column) {
    size_t limit = polyhedron->constraints.count + WORKING_CONSTRAINTS;
    for (size_t i = 0; i < list.count; i++)
        for (size_t j = 0; j < i && polyhedron->constraints.count < limit; j++)
            if (exact_sign(list.items[i].row[column + 1]) != exact_sign(list.items[j].row[column + 1]))
                add_cancelled(polyhedron, list.items[i], list.items[j].row, column);
}

static void eliminate_column(Polyhedron *polyhedron, size_t column) {
    ConstraintList taken = take_constraints(polyhedron, column);
    const Constraint *equality = find_equality(polyhedron, taken);
    if (!equality)
        add_opposed_pairs(polyhedron, taken, column);
    for (size_t i = 0; equality && i < taken.count; i++)
        if (&taken.items[i] != equality)
            add_cancelled(polyhedron, taken.items[i], equality->row, column);
}

void polyhedron_eliminate(Polyhedron *polyhedron, bool *is_dropped) {
    size_t tolerated = polyhedron->constraints.count;
    for (size_t column; (column = cheapest_column(polyhedron, is_dropped)) < polyhedron->width;) {
        is_dropped[column] = false;
        eliminate_column(polyhedron, column);
        if (polyhedron->constraints.count > tolerated) {
            polyhedron_prune(polyhedron);
            tolerated = polyhedron->constraints.count;
        }
    }
}
