// Widening and narrowing, leaf by leaf.
#include "domains/tree/operations.h"

// Leaves may come alive one after another, and each takes a few widenings. After this many the tree
// becomes plain and stays so, and the chain ends because those of the leaf domain do.
enum { MOST_WIDENINGS = 16 };

static Range unbounded_range(const Box *box, Dimension dimension) {
    (void)box, (void)dimension;
    return RANGE_ALL;
}

// The client has yet to widen its box.
static const Box unbounded = {.range = unbounded_range};

typedef struct {
    Workspace *space;
    DimensionList bounded;
    Tree result;
    bool has_new_decision;
} Widening;

// An end that moves is given up. That leaves the decisions on the way to the leaf, and the client's box.
static Leaf widen_leaf(const Widening *widening, Piece *before, Piece *after) {
    Workspace *space = widening->space;
    Leaf leaf = {.relations = space->domain->widen(space, piece_shape(before), piece_shape(after)),
                 .answers = before->leaf.answers};
    for (size_t i = 0; i < widening->bounded.count; i++) {
        Dimension dimension = widening->bounded.items[i];
        Range old = piece_range(before, dimension), next = piece_range(after, dimension);
        leaf_set_range(space->arena, &leaf, dimension,
                       (Range){next.low < old.low ? INTEGER_MIN : old.low,
                               next.high > old.high ? INTEGER_MAX : old.high});
    }
    return leaf;
}

// A young leaf is often one point, and only a join finds the relations that it grows along.
static Leaf grow_leaf(const Widening *widening, Piece *before, Piece *after) {
    if (!before->leaf.is_young)
        return widen_leaf(widening, before, after);
    Leaf joined = piece_join(widening->space, before, after, &widening->bounded);
    joined.is_young = piece_is_within(widening->space, after, &before->leaf);
    return joined;
}

static Piece pinned_piece(const Widening *widening, const Leaf *leaf, const Box *box) {
    Piece piece = piece_of(widening->space, leaf, box);
    piece_pin(widening->space, &piece, &widening->bounded);
    return piece;
}

static void add_leaf(Widening *widening, const Leaf *leaf) {
    Piece piece = piece_of(widening->space, leaf, &unbounded);
    piece_confine(widening->space, &piece, &widening->result);
    widening->result.leaves[widening->result.leaf_count++] = piece.leaf;
}

// Both trees have the result's decisions.
static void widen_leaves(Widening *widening, Tree old, const Box *old_box, Tree next, const Box *next_box) {
    dimensions_add_tree(&widening->bounded, &next);
    dimensions_add_tree(&widening->bounded, &old);
    for (uint32_t i = 0; i < old.leaf_count; i++) {
        Piece before = pinned_piece(widening, &old.leaves[i], old_box);
        before.leaf.is_young = old.decision_count > 0 && (before.leaf.is_young || widening->has_new_decision);
        const Leaf *partner = tree_leaf(&next, before.leaf.answers);
        if (partner) {
            Piece after = piece_of(widening->space, partner, next_box);
            before.leaf = grow_leaf(widening, &before, &after);
        }
        add_leaf(widening, &before.leaf);
    }
    for (uint32_t i = 0; i < next.leaf_count; i++) {
        if (tree_leaf(&old, next.leaves[i].answers))
            continue;
        Piece fresh = pinned_piece(widening, &next.leaves[i], next_box);
        fresh.leaf.is_young = true;
        add_leaf(widening, &fresh.leaf);
    }
}

// Guessed decisions are left out: each iteration could bring another.
static bool cut_at_tests(TreePartition *partition, const Tree *tree) {
    bool has_cut = false;
    for (uint32_t level = 0; level < tree->decision_count; level++)
        if (!tree->decisions[level]->is_guessed)
            has_cut |= partition_cut(partition, tree->decisions[level]);
    return has_cut;
}

Tree tree_widen(Workspace *space, Shape before, Shape after) {
    // Copies, since the partition tells the sides apart by their addresses.
    const Tree copies[] = {*tree_in(before.relations), *tree_in(after.relations)}, *old = &copies[0],
               *next = &copies[1];
    TreePartition partition = partition_begin(space);
    partition_add_leaves(&partition, old, before.box);
    partition_add_leaves(&partition, next, after.box);
    bool may_branch = old->widenings < MOST_WIDENINGS, has_new_decision = false;
    if (may_branch) {
        partition_cut_like(&partition, old);
        has_new_decision = cut_at_tests(&partition, next);
    }
    Widening widening = {space, .result = partition.tree, .has_new_decision = has_new_decision};
    widen_leaves(&widening, partition_collect(&partition, old), before.box,
                 partition_collect(&partition, next), after.box);
    widening.result.widenings = old->widenings + (may_branch && partition.tree.decision_count > 0);
    return widening.result;
}

// Returns false if no point is left.
static bool fill_open_ends(Workspace *space, Leaf *leaf, const Piece *next, const DimensionList *dimensions) {
    space->work += dimensions->count;
    for (size_t i = 0; i < dimensions->count; i++) {
        Range own = leaf_range(leaf, dimensions->items[i]), offered = piece_range(next, dimensions->items[i]);
        Range filled = {own.low == INTEGER_MIN ? offered.low : own.low,
                        own.high == INTEGER_MAX ? offered.high : own.high};
        if (range_is_empty(filled))
            return false;
        leaf_set_range(space->arena, leaf, dimensions->items[i], filled);
    }
    return true;
}

Tree tree_recover_bounds(Workspace *space, const Tree *tree, Box *box, Shape next) {
    TreePartition partition = partition_begin(space);
    partition_add_leaves(&partition, tree_in(next.relations), next.box);
    partition_cut_like(&partition, tree);
    // If a cut was refused, the answers do not match.
    if (tree_is_plain(tree) || partition.tree.decision_count != tree->decision_count)
        return *tree;
    Tree offered = partition_collect(&partition, tree_in(next.relations)), result = partition.tree;
    DimensionList dimensions = {0};
    dimensions_add_tree(&dimensions, tree);
    dimensions_add_tree(&dimensions, &offered);
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        Leaf leaf = tree->leaves[i];
        const Leaf *partner = tree_leaf(&offered, leaf.answers);
        if (!partner)
            continue;
        Piece piece = piece_of(space, partner, next.box);
        if (fill_open_ends(space, &leaf, &piece, &dimensions))
            result.leaves[result.leaf_count++] = leaf;
    }
    tree_narrow_box(space, &result, box);
    return result;
}
