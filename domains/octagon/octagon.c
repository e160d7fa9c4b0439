#include "domains/octagon/octagon.h"

#include "domains/octagon/dense.h"
#include "domains/octagon/operations.h"
#include "domains/octagon/relations.h"

static bool assume_in_zone(Workspace *space, Shape *shape, const Linear *form) {
    return octagon_assume(space, FAMILY_DIFFERENCES, shape, form);
}

static bool assume_in_octagon(Workspace *space, Shape *shape, const Linear *form) {
    return octagon_assume(space, FAMILY_DIFFERENCES_AND_SUMS, shape, form);
}

static const Relations *assign_in_zone(Workspace *space, Shape shape, const Assignment *assignments,
                                       size_t count) {
    return octagon_assign(space, FAMILY_DIFFERENCES, shape, assignments, count);
}

static const Relations *assign_in_octagon(Workspace *space, Shape shape, const Assignment *assignments,
                                          size_t count) {
    return octagon_assign(space, FAMILY_DIFFERENCES_AND_SUMS, shape, assignments, count);
}

static const Relations *join_zones(Workspace *space, Shape a, Shape b, const Dimension *varying,
                                   size_t count) {
    return octagon_join(space, FAMILY_DIFFERENCES, a, b, varying, count);
}

static const Relations *join_octagons(Workspace *space, Shape a, Shape b, const Dimension *varying,
                                      size_t count) {
    return octagon_join(space, FAMILY_DIFFERENCES_AND_SUMS, a, b, varying, count);
}

static bool visit_edge(OctagonEdge edge, const Relations *known, ConstraintVisitor *visit, void *context) {
    Linear form = {.constant = -(Integer)edge.weight,
                   .coefficients = {literal_sign(edge.first), literal_sign(edge.second)},
                   .dimensions = {literal_dimension(edge.first), literal_dimension(edge.second)},
                   .count = 2};
    return relations_weight(known, edge.first, edge.second) == edge.weight || visit(context, &form);
}

static bool each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                            void *context) {
    if (!relations || relations == known)
        return true;
    for (size_t i = 0; i < relations->count; i++)
        if (!visit_edge(relations->edges[i], known, visit, context))
            return false;
    const Dense *dense = relations->dense;
    for (size_t i = 0; dense != relations_dense(known) && dense && i < 2 * (size_t)dense->count; i++) {
        for (size_t j = 0; j < i; j++) {
            OctagonEdge edge = {dense_literal(dense, j), dense_literal(dense, i), dense_get(dense, i, j)};
            if (edge.weight != NO_WEIGHT && !visit_edge(edge, known, visit, context))
                return false;
        }
    }
    return true;
}

// A dense block counts as full.
static size_t size(const Relations *relations) {
    size_t dense_count = relations_dense(relations) ? relations->dense->count : 0;
    return relations_count(relations) + (2 * dense_count * (dense_count - 1));
}

const Domain zone_domain = {
    .name = "zone",
    .is_relational = true,
    .assume = assume_in_zone,
    .bound = octagon_bound,
    .assign = assign_in_zone,
    .project = octagon_project,
    .join = join_zones,
    .widen = octagon_widen,
    .includes = octagon_includes,
    .each_constraint = each_constraint,
    .size = size,
};

const Domain octagon_domain = {
    .name = "octagon",
    .is_relational = true,
    .assume = assume_in_octagon,
    .bound = octagon_bound,
    .assign = assign_in_octagon,
    .project = octagon_project,
    .join = join_octagons,
    .widen = octagon_widen,
    .includes = octagon_includes,
    .each_constraint = each_constraint,
    .size = size,
};
