// Inclusion and widening.
//
// The standard widening keeps the constraints of `before` that still hold, and those of the hull that could
// replace one. The latter matter only when the affine dimension grows, and then this one keeps the whole
// hull. Each step lowers the number of equalities and fixed dimensions, or keeps that and lowers the number
// of inequalities, so every chain ends.
#include "domains/polyhedra/operations.h"

// Adds to `kept`, which has the block's columns, what the shape implies. Returns whether that is all.
static bool list_implied(const Factor *block, Shape shape, Polyhedron *kept) {
    Workspace *space = kept->space;
    Cluster cluster = {0};
    cluster_add(space, &cluster, block->dimensions, block->width);
    cluster_close(space, &cluster, shape.relations);
    Polyhedron polyhedron = polyhedron_of_cluster(space, shape, &cluster);
    Simplex *simplex = simplex_create(&polyhedron);
    bool is_all = true;
    for (size_t i = 0; i < block->count; i++) {
        Constraint constraint = block->constraints[i];
        const Exact *row = polyhedron_row(&polyhedron, block->dimensions, block->width, constraint.row);
        bool holds = simplex_implies(simplex, row, 1);
        bool holds_negated = constraint.is_equality && simplex_implies(simplex, row, -1);
        is_all &= holds && holds_negated == constraint.is_equality;
        constraint.is_equality = holds && holds_negated;
        if (holds_negated && !holds)
            constraint.row = polyhedron_negated_row(kept, constraint.row);
        if (holds || holds_negated)
            VECTOR_PUSH(space->scratch, kept->constraints, constraint);
    }
    return is_all;
}

bool polyhedra_keep_implied(Workspace *space, const Factor *block, Shape shape, BlockList *blocks) {
    Polyhedron kept = {.space = space, .width = block->width, .dimensions = block->dimensions};
    if (partition_has(shape.relations, block) || list_implied(block, shape, &kept)) {
        VECTOR_PUSH(space->scratch, *blocks, block);
        return true;
    }
    polyhedron_store(&kept, blocks);
    return false;
}

bool polyhedra_includes(Workspace *space, const Relations *outer, Shape inner) {
    if (outer == inner.relations)
        return true;
    ArenaMark mark = arena_mark(space->scratch);
    bool includes = true;
    for (size_t i = 0; includes && i < partition_count(outer); i++) {
        const Factor *block = outer->blocks[i];
        Polyhedron kept = {.space = space, .width = block->width, .dimensions = block->dimensions};
        space->work++;
        includes = partition_has(inner.relations, block) || list_implied(block, inner, &kept);
    }
    arena_release(space->scratch, mark);
    return includes;
}

static size_t count_equalities(const Factor *const *blocks, size_t count) {
    size_t equalities = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < blocks[i]->count; j++)
            equalities += blocks[i]->constraints[j].is_equality;
    return equalities;
}

// The dimensions that the box fixes only before the widening.
static size_t count_freed(const Box *before, const Box *after, const Cluster *cluster) {
    size_t count = 0;
    for (size_t i = 0; i < cluster->dimensions.count; i++) {
        Range range = before->range(before, cluster->dimensions.items[i]);
        count +=
            range_is_point(range) && !range_equal(range, after->range(after, cluster->dimensions.items[i]));
    }
    return count;
}

static const Relations *widen(Workspace *space, Shape before, Shape after) {
    const Relations *old = before.relations;
    BlockList stable = {0};
    Cluster unstable = {0};
    for (size_t i = 0; i < old->count; i++)
        if (!polyhedra_keep_implied(space, old->blocks[i], after, &stable))
            cluster_add(space, &unstable, old->blocks[i]->dimensions, old->blocks[i]->width);
    cluster_close(space, &unstable, after.relations);
    size_t rigidity =
        count_equalities(old->blocks, old->count) + count_freed(before.box, after.box, &unstable);
    if (count_equalities(stable.items, stable.count) < rigidity) {
        const Relations *hull = polyhedra_join_widening(space, before, after, &unstable);
        if (hull && hull != old && count_equalities(hull->blocks, hull->count) < rigidity)
            return hull;
    }
    return partition_of(space, stable, old);
}

const Relations *polyhedra_widen(Workspace *space, Shape before, Shape after) {
    if (!before.relations || before.relations == after.relations)
        return before.relations;
    ArenaMark mark = arena_mark(space->scratch);
    const Relations *result = widen(space, before, after);
    arena_release(space->scratch, mark);
    return result;
}
