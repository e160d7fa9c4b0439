// Parallel assignment. It moves points across the decisions on its targets, so the leaves are cut anew.
#include "domains/tree/operations.h"

// The client's box after the assignment, before it has bounded the targets. It is only read.
typedef struct {
    Box box;
    const Box *before;
    const Assignment *assignments;
    size_t count;
} BoxAfter;

static bool is_target(const BoxAfter *after, Dimension dimension) {
    for (size_t i = 0; i < after->count; i++)
        if (after->assignments[i].target == dimension)
            return true;
    return false;
}

static Range range_after(const Box *box, Dimension dimension) {
    const BoxAfter *after = (const BoxAfter *)box;
    return is_target(after, dimension) ? RANGE_ALL : after->before->range(after->before, dimension);
}

static bool mentions_target(const BoxAfter *after, const Linear *form) {
    for (uint32_t i = 0; i < form->count; i++)
        if (is_target(after, form->dimensions[i]))
            return true;
    return false;
}

// The tree with the decisions whose answers stay, at the same levels. The others become 0 <= 0.
static Tree unaffected_decisions(const Tree *tree, const BoxAfter *after) {
    static const Decision void_decision = {0};
    Tree unaffected = *tree;
    for (uint32_t level = 0; level < tree->decision_count; level++)
        if (mentions_target(after, &tree->decisions[level]->form))
            unaffected.decisions[level] = &void_decision;
    return unaffected;
}

// Only a loop assigns a dimension that the program has tested before. A guess is not worth the priority.
static void mark_recurrent(Workspace *space, Tree *tree, const BoxAfter *after) {
    for (uint32_t level = 0; level < tree->decision_count; level++) {
        Decision decision = *tree->decisions[level];
        if (decision.is_recurrent || decision.is_guessed || !mentions_target(after, &decision.form))
            continue;
        decision.is_recurrent = true;
        tree->decisions[level] = arena_copy(space->arena, &decision, sizeof decision);
    }
}

// Returns false if the piece turns out to have no point.
static bool assign_in_piece(Workspace *space, Piece *piece, const BoxAfter *after) {
    Piece before = *piece;
    piece->outer = &after->box;
    piece->leaf.relations =
        space->domain->assign(space, piece_shape(&before), after->assignments, after->count);
    for (size_t i = 0; i < after->count; i++) {
        Range range = space->domain->bound(space, piece_shape(&before), &after->assignments[i].value);
        if (range_is_empty(range))
            return false;
        leaf_set_range(space->arena, &piece->leaf, after->assignments[i].target, range);
    }
    return true;
}

typedef struct {
    Box box;
    const BoxAfter *after;
} BoxOfOperands;

static bool is_operand(const BoxAfter *after, Dimension dimension) {
    for (size_t i = 0; i < after->count; i++)
        if (linear_coefficient(&after->assignments[i].value, dimension) != 0)
            return true;
    return false;
}

// A target that no value mentions may have any range in the client's box, which must not rule out a leaf.
static Range range_of_operand(const Box *box, Dimension dimension) {
    const BoxAfter *after = ((const BoxOfOperands *)box)->after;
    return is_target(after, dimension) && !is_operand(after, dimension)
               ? RANGE_ALL
               : after->before->range(after->before, dimension);
}

Tree tree_assign(Workspace *space, Shape shape, const Assignment *assignments, size_t count) {
    Tree tree = *tree_in(shape.relations);
    if (tree_is_plain(&tree)) {
        shape.relations = tree.leaves[0].relations;
        tree.leaves[0].relations = space->domain->assign(space, shape, assignments, count);
        return tree;
    }
    BoxAfter after = {{.range = range_after}, shape.box, assignments, count};
    BoxOfOperands before = {{.range = range_of_operand}, &after};
    Tree unaffected = unaffected_decisions(&tree, &after);
    TreePartition partition = partition_begin(space);
    for (uint32_t i = 0; i < tree.leaf_count; i++) {
        Piece piece = piece_of(space, &tree.leaves[i], &before.box);
        if (piece_is_in_box(space, &piece) && assign_in_piece(space, &piece, &after))
            partition_add_piece(&partition, &piece, &unaffected);
    }
    mark_recurrent(space, &tree, &after);
    partition_cut_recurrent(&partition, &tree);
    partition_cut_like(&partition, &tree);
    return partition_collect(&partition, &unaffected);
}
