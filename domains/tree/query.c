// What holds in all leaves.
#include "domains/box.h"
#include "domains/tree/operations.h"

Range tree_bound(Workspace *space, Shape shape, const Linear *form) {
    const Tree *tree = tree_in(shape.relations);
    if (tree->leaf_count == 0)
        return box_evaluate(shape.box, form);
    Range hull = {1, 0};
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        Piece piece = piece_of(space, &tree->leaves[i], shape.box);
        Range range = space->domain->bound(space, piece_shape(&piece), form);
        if (!range_is_empty(range))
            hull = range_is_empty(hull) ? range : range_join(hull, range);
    }
    return range_is_empty(hull) ? box_evaluate(shape.box, form) : hull;
}

Residue tree_residue(Workspace *space, Shape shape, const Linear *form) {
    const Tree *tree = tree_in(shape.relations);
    Residue common = RESIDUE_ALL;
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        Piece piece = piece_of(space, &tree->leaves[i], shape.box);
        Residue own = space->domain->residue(space, piece_shape(&piece), form);
        common = i == 0 ? own : residue_join(common, own);
    }
    return common;
}

// Each constraint is looked up in each leaf, in linear time.
enum { MOST_COMPARED_CONSTRAINTS = 64 };

// Stops at a constraint with the same terms, and takes its constant.
static bool differs_in_terms(void *context, const Linear *form) {
    Linear *sought = context;
    sought->constant = form->constant;
    return !linear_equal(sought, form);
}

// Weakens the form until each leaf from `first` on states it or more. False if one has nothing like it.
static bool weaken_for_leaves(const Tree *tree, uint32_t first, Linear *form) {
    for (uint32_t i = first; i < tree->leaf_count; i++) {
        Linear found = *form;
        if (!tree->leaves[i].relations ||
            tree->leaf_domain->each_constraint(tree->leaves[i].relations, NULL, differs_in_terms, &found))
            return false;
        form->constant = integer_min(form->constant, found.constant);
    }
    return true;
}

typedef struct {
    const Tree *tree, *known;
    ConstraintVisitor *visit;
    void *context;
    unsigned remaining;
    bool was_stopped;
} Walk;

static bool visit_if_common(void *context, const Linear *form) {
    Walk *walk = context;
    Linear common = *form;
    if (!weaken_for_leaves(walk->tree, 1, &common))
        return --walk->remaining > 0;
    Linear known = common;
    if (weaken_for_leaves(walk->known, 0, &known) && known.constant == common.constant)
        return --walk->remaining > 0;
    walk->was_stopped = !walk->visit(walk->context, &common);
    return !walk->was_stopped && --walk->remaining > 0;
}

bool tree_each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                          void *context) {
    const Tree *tree = tree_in(relations), *other = tree_in(known);
    if (relations == known || tree->leaf_count == 0 || !tree->leaves[0].relations)
        return true;
    const Relations *first = tree->leaves[0].relations;
    if (tree->leaf_count == 1 && other->leaf_count == 1)
        return tree->leaf_domain->each_constraint(first, other->leaves[0].relations, visit, context);
    Walk walk = {tree, other, visit, context, MOST_COMPARED_CONSTRAINTS, false};
    tree->leaf_domain->each_constraint(first, NULL, visit_if_common, &walk);
    return !walk.was_stopped;
}
