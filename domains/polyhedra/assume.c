// Adds a constraint, and narrows the box to the blocks that it touches.
#include "domains/box.h"
#include "domains/polyhedra/operations.h"

// Up to this many constraints, a redundant one costs less than the search for it.
enum { UNPRUNED_CONSTRAINTS = 12 };

static bool narrow_box(Polyhedron *polyhedron, Simplex *simplex, Box *box) {
    if (simplex_is_empty(simplex))
        return false;
    Exact *axis = polyhedron_zero_row(polyhedron);
    for (size_t i = 0; i < polyhedron->width; i++) {
        if (range_is_point(polyhedron->ranges[i]))
            continue;
        axis[i + 1] = EXACT(1);
        Range range = range_meet(simplex_range(simplex, axis), polyhedron->ranges[i]);
        axis[i + 1] = EXACT(0);
        if (range_is_empty(range) || (!range_equal(range, polyhedron->ranges[i]) &&
                                      !box->narrow(box, polyhedron->dimensions[i], range)))
            return false;
        polyhedron->ranges[i] = range;
    }
    return true;
}

// The relations stay as they are, so they stay shared. The client may have narrowed the box beforehand.
static bool assume_bound(Workspace *space, Shape *shape, const Linear *form) {
    if (!interval_domain.assume(space, shape, form))
        return false;
    const Factor *block = form->count ? partition_find(shape->relations, form->dimensions[0]) : NULL;
    if (!block)
        return true;
    Polyhedron polyhedron = polyhedron_of_block(space, shape->box, block);
    return narrow_box(&polyhedron, simplex_create(&polyhedron), shape->box);
}

// The new constraint comes first, so that the budget prefers it to the old ones.
static const Relations *store_with(const Polyhedron *old, Constraint added, const Relations *relations,
                                   const Cluster *cluster) {
    Polyhedron polyhedron = *old;
    polyhedron.constraints = (ConstraintList){0};
    added.is_pinned = true;
    polyhedron_add(&polyhedron, added);
    for (size_t i = 0; i < old->constraints.count; i++)
        polyhedron_add(&polyhedron, old->constraints.items[i]);
    if (polyhedron.constraints.count > UNPRUNED_CONSTRAINTS + polyhedron.width)
        polyhedron_prune(&polyhedron);
    BlockList blocks = {0};
    partition_select(old->space, relations, cluster, false, &blocks);
    polyhedron_store(&polyhedron, &blocks);
    return partition_of(old->space, blocks, relations);
}

static bool assume_relation(Workspace *space, Shape *shape, const Linear *form) {
    Cluster cluster = {0};
    cluster_add(space, &cluster, form->dimensions, form->count);
    cluster_close(space, &cluster, shape->relations);
    Polyhedron polyhedron = polyhedron_of_cluster(space, *shape, &cluster);
    Constraint added = {.row = polyhedron_row_of_form(&polyhedron, form)};
    added.row = polyhedron_tighten(&polyhedron, added);
    VECTOR_PUSH(space->scratch, polyhedron.constraints, added);
    Simplex *simplex = simplex_create(&polyhedron);
    size_t index = --polyhedron.constraints.count;
    simplex_lift(simplex, index);
    if (simplex_implies(simplex, added.row, 1))
        return !simplex_is_empty(simplex);
    added.is_equality = simplex_implies(simplex, added.row, -1);
    simplex_impose(simplex, index, added);
    if (!narrow_box(&polyhedron, simplex, shape->box))
        return false;
    if (box_evaluate(shape->box, form).high > 0)
        shape->relations = store_with(&polyhedron, added, shape->relations, &cluster);
    return true;
}

bool polyhedra_assume(Workspace *space, Shape *shape, const Linear *form) {
    Linear folded = form->count > 1 ? polyhedra_fold_points(shape->box, form) : *form;
    space->work++;
    if (form->count > 1 && box_evaluate(shape->box, &folded).high <= 0)
        return true;
    ArenaMark mark = arena_mark(space->scratch);
    bool is_satisfiable =
        folded.count > 1 ? assume_relation(space, shape, &folded) : assume_bound(space, shape, &folded);
    arena_release(space->scratch, mark);
    return is_satisfiable;
}
