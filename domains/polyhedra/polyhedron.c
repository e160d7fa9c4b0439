// Building a polyhedron.
#include "domains/polyhedra/polyhedron.h"

Polyhedron polyhedron_of_box(Workspace *space, const Box *box, const Dimension *dimensions, size_t width) {
    Range *ranges = arena_allocate(space->scratch, width * sizeof *ranges);
    space->work += 1 + (width / 4);
    for (size_t i = 0; i < width; i++)
        ranges[i] = box->range(box, dimensions[i]);
    return (Polyhedron){.space = space, .width = width, .dimensions = dimensions, .ranges = ranges};
}

Polyhedron polyhedron_of_block(Workspace *space, const Box *box, const Factor *block) {
    Polyhedron polyhedron = polyhedron_of_box(space, box, block->dimensions, block->width);
    polyhedron.constraints =
        (ConstraintList){arena_copy(space->scratch, block->constraints, block->count * sizeof(Constraint)),
                         block->count, block->count};
    return polyhedron;
}

static void load_block(Polyhedron *polyhedron, const Factor *block) {
    charge_entries(polyhedron->space, block->count * polyhedron->width);
    for (size_t i = 0; i < block->count; i++) {
        Constraint constraint = block->constraints[i];
        constraint.row = polyhedron_row(polyhedron, block->dimensions, block->width, constraint.row);
        VECTOR_PUSH(polyhedron->space->scratch, polyhedron->constraints, constraint);
    }
}

Polyhedron polyhedron_of_cluster(Workspace *space, Shape shape, const Cluster *cluster) {
    Polyhedron polyhedron =
        polyhedron_of_box(space, shape.box, cluster->dimensions.items, cluster->dimensions.count);
    for (size_t i = 0; i < partition_count(shape.relations); i++)
        if (cluster_touches(cluster, shape.relations->blocks[i]))
            load_block(&polyhedron, shape.relations->blocks[i]);
    return polyhedron;
}

Exact *polyhedron_zero_row(const Polyhedron *polyhedron) {
    return ARENA_NEW(polyhedron->space->scratch, Exact, polyhedron->width + 1);
}

Exact *polyhedron_row(const Polyhedron *polyhedron, const Dimension *dimensions, size_t count,
                      const Exact *row) {
    Exact *result = polyhedron_zero_row(polyhedron);
    result[0] = row[0];
    for (size_t i = 0; i < count; i++)
        if (!exact_is_zero(row[i + 1]))
            result[position_of(polyhedron->dimensions, polyhedron->width, dimensions[i]) + 1] = row[i + 1];
    return result;
}

Exact *polyhedron_row_of_form(const Polyhedron *polyhedron, const Linear *form) {
    Arena *scratch = polyhedron->space->scratch;
    Exact row[LINEAR_CAPACITY + 1] = {exact_of(scratch, form->constant)};
    for (size_t i = 0; i < form->count; i++)
        row[i + 1] = exact_of(scratch, form->coefficients[i]);
    return polyhedron_row(polyhedron, form->dimensions, form->count, row);
}

Exact *polyhedron_negated_row(const Polyhedron *polyhedron, const Exact *row) {
    Exact *negated = polyhedron_zero_row(polyhedron);
    row_negate(polyhedron->space->scratch, negated, row, polyhedron->width + 1);
    return negated;
}

size_t polyhedron_terms(const Polyhedron *polyhedron, const Exact *row) {
    size_t count = 0;
    for (size_t i = 1; i <= polyhedron->width; i++)
        count += !exact_is_zero(row[i]);
    return count;
}

size_t polyhedron_coefficient_bits(const Polyhedron *polyhedron, const Exact *row) {
    size_t most = 0;
    for (size_t i = 1; i <= polyhedron->width; i++) {
        size_t bits = exact_is_zero(row[i]) ? 0 : exact_bits(row[i]);
        most = bits > most ? bits : most;
    }
    return most;
}

const Exact *polyhedron_tighten(const Polyhedron *polyhedron, Constraint constraint) {
    Arena *scratch = polyhedron->space->scratch;
    Exact content = row_content(scratch, constraint.row + 1, polyhedron->width);
    if (exact_compare(content, EXACT(1)) <= 0)
        return constraint.row;
    Exact *row = polyhedron_zero_row(polyhedron);
    for (size_t i = 0; i <= polyhedron->width; i++)
        row[i] = exact_floor_divide(scratch, constraint.row[i], content);
    if (exact_equal(exact_multiply(scratch, row[0], content), constraint.row[0]))
        return row;
    row[0] = exact_add(scratch, row[0], EXACT(1));
    return constraint.is_equality ? NULL : row;
}

static bool are_opposite(Arena *scratch, const Exact *a, const Exact *b, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!exact_is_zero(exact_add(scratch, a[i], b[i])))
            return false;
    return true;
}

// Returns whether `known` now stands for both. Of two that contradict each other, either will do.
static bool absorb(const Polyhedron *polyhedron, Constraint *known, Constraint added) {
    Arena *scratch = polyhedron->space->scratch;
    bool is_alike = row_equal(known->row + 1, added.row + 1, polyhedron->width);
    if (!is_alike && !are_opposite(scratch, known->row + 1, added.row + 1, polyhedron->width))
        return false;
    if (known->is_equality)
        return true;
    if (added.is_equality || (is_alike && exact_compare(added.row[0], known->row[0]) > 0)) {
        known->row = added.row;
        known->is_equality = added.is_equality;
    } else if (!is_alike) {
        known->is_equality = are_opposite(scratch, known->row, added.row, 1);
        return known->is_equality;
    }
    known->is_pinned |= added.is_pinned;
    return true;
}

void polyhedron_add(Polyhedron *polyhedron, Constraint constraint) {
    if (polyhedron_terms(polyhedron, constraint.row) < 2)
        return;
    constraint.row = polyhedron_tighten(polyhedron, constraint);
    if (!constraint.row)
        return;
    charge_entries(polyhedron->space, polyhedron->width + (4 * polyhedron->constraints.count));
    for (size_t i = 0; i < polyhedron->constraints.count; i++)
        if (absorb(polyhedron, &polyhedron->constraints.items[i], constraint))
            return;
    VECTOR_PUSH(polyhedron->space->scratch, polyhedron->constraints, constraint);
}

static Constraint bound_of(const Polyhedron *polyhedron, size_t column, int sign, Integer bound) {
    Exact *row = polyhedron_zero_row(polyhedron);
    row[0] = exact_of(polyhedron->space->scratch, -sign * bound);
    row[column + 1] = EXACT(sign);
    return (Constraint){.row = row, .is_equality = range_is_point(polyhedron->ranges[column])};
}

void polyhedron_list_bounds(const Polyhedron *polyhedron, size_t column, ConstraintList *list) {
    Arena *scratch = polyhedron->space->scratch;
    Range range = polyhedron->ranges[column];
    if (is_moderate(range.high) ||
        (range_is_point(range) && range_includes(range_of_type(CONSTANT_BITS, true), range)))
        VECTOR_PUSH(scratch, *list, bound_of(polyhedron, column, 1, range.high));
    if (is_moderate(range.low) && !range_is_point(range))
        VECTOR_PUSH(scratch, *list, bound_of(polyhedron, column, -1, range.low));
}
