#include "domains/smt/domains.h"

#include "domains/smt/conjunction.h"

static bool assume_affine(Workspace *space, Shape *shape, const Linear *form) {
    return conjunction_assume(space, true, shape, form);
}

static bool assume_linear(Workspace *space, Shape *shape, const Linear *form) {
    return conjunction_assume(space, false, shape, form);
}

static const Relations *assign_affine(Workspace *space, Shape shape, const Assignment *assignments,
                                      size_t count) {
    return conjunction_assign(space, true, shape, assignments, count);
}

static const Relations *assign_linear(Workspace *space, Shape shape, const Assignment *assignments,
                                      size_t count) {
    return conjunction_assign(space, false, shape, assignments, count);
}

static const Relations *project_affine(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    return conjunction_project(space, true, shape, keep, context);
}

static const Relations *project_linear(Workspace *space, Shape shape, DimensionFilter *keep, void *context) {
    return conjunction_project(space, false, shape, keep, context);
}

static const Relations *join_affine(Workspace *space, Shape a, Shape b, const Dimension *varying,
                                    size_t count) {
    return conjunction_join(space, true, a, b, varying, count);
}

static const Relations *join_linear(Workspace *space, Shape a, Shape b, const Dimension *varying,
                                    size_t count) {
    return conjunction_join(space, false, a, b, varying, count);
}

// Each step raises the dimension, so no chain is long.
static const Relations *widen_affine(Workspace *space, Shape before, Shape after) {
    return before.relations ? conjunction_join(space, true, before, after, NULL, 0) : NULL;
}

static bool each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                            void *context) {
    for (size_t i = 0; relations && relations != known && i < relations->count; i++) {
        const SmtClause *clause = &relations->clauses[i];
        Linear negated = linear_negate(&clause->form);
        if (known && clauses_have((Clauses){(SmtClause *)known->clauses, known->count, 0}, clause))
            continue;
        if (!visit(context, &clause->form) || (clause->is_equality && !visit(context, &negated)))
            return false;
    }
    return true;
}

static size_t size(const Relations *relations) {
    return relations ? relations->count : 0;
}

const Domain smt_affine_domain = {
    .name = "smt-affine",
    .is_relational = true,
    .holds_sums = true,
    .uses_solver = true,
    .assume = assume_affine,
    .bound = conjunction_bound,
    .assign = assign_affine,
    .project = project_affine,
    .join = join_affine,
    .widen = widen_affine,
    .includes = conjunction_includes,
    .each_constraint = each_constraint,
    .size = size,
};

const Domain smt_linear_domain = {
    .name = "smt-linear",
    .is_relational = true,
    .holds_sums = true,
    .uses_solver = true,
    .assume = assume_linear,
    .bound = conjunction_bound,
    .assign = assign_linear,
    .project = project_linear,
    .join = join_linear,
    .widen = conjunction_widen,
    .includes = conjunction_includes,
    .each_constraint = each_constraint,
    .size = size,
};
