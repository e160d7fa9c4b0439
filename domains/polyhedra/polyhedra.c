// The domain's table of operations, and the walk over its constraints.
#include "domains/polyhedra/polyhedra.h"

#include "domains/polyhedra/operations.h"

// False if it has too many terms.
static bool to_form(const Factor *block, const Exact *row, Linear *form) {
    *form = (Linear){0};
    for (size_t i = 0; i < block->width; i++)
        if (!linear_add_term(form, block->dimensions[i], exact_small_value(row[i + 1])))
            return false;
    return exact_to_integer(row[0], &form->constant);
}

static bool has_constraint(const Factor *known, const Linear *form, bool is_equality) {
    Linear other;
    for (size_t i = 0; known && i < known->count; i++)
        if (known->constraints[i].is_equality >= is_equality &&
            to_form(known, known->constraints[i].row, &other) && linear_equal(form, &other))
            return true;
    return false;
}

static bool visit_block(const Factor *block, const Relations *known, ConstraintVisitor *visit,
                        void *context) {
    for (size_t i = 0; i < block->count; i++) {
        const Constraint *constraint = &block->constraints[i];
        Linear form;
        if (!to_form(block, constraint->row, &form) ||
            has_constraint(partition_find(known, form.dimensions[0]), &form, constraint->is_equality))
            continue;
        Linear negated = linear_negate(&form);
        if (!visit(context, &form) || (constraint->is_equality && !visit(context, &negated)))
            return false;
    }
    return true;
}

// Leaves out the constraints that have more terms than a form holds.
static bool each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                            void *context) {
    for (size_t i = 0; i < partition_count(relations); i++)
        if (!partition_has(known, relations->blocks[i]) &&
            !visit_block(relations->blocks[i], known, visit, context))
            return false;
    return true;
}

static size_t size(const Relations *relations) {
    return relations ? relations->constraint_count : 0;
}

const Domain polyhedra_domain = {
    .name = "polyhedra",
    .is_relational = true,
    .holds_sums = true,
    .assume = polyhedra_assume,
    .bound = polyhedra_bound,
    .assign = polyhedra_assign,
    .project = polyhedra_project,
    .join = polyhedra_join,
    .widen = polyhedra_widen,
    .includes = polyhedra_includes,
    .each_constraint = each_constraint,
    .size = size,
};
