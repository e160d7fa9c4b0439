// The meet: each leaf of one tree assumes the facts of each leaf of the other that it may overlap.
#include "domains/tree/operations.h"

typedef struct {
    Workspace *space;
    Piece *piece;
} Meeting;

static bool meet_constraint(void *context, const Linear *form) {
    Meeting *meeting = context;
    return piece_assume(meeting->space, meeting->piece, form);
}

static bool meet_end(Meeting *meeting, Dimension dimension, int sign, Integer end) {
    if (!is_moderate(range_point(end)))
        return true;
    Linear form = {.constant = -sign * end, .coefficients = {sign}, .dimensions = {dimension}, .count = 1};
    return meet_constraint(meeting, &form);
}

static bool meet_range(void *context, uint32_t dimension, const void *range) {
    Meeting *meeting = context;
    Range ends = *(const Range *)range, own = piece_range(meeting->piece, dimension);
    meeting->space->work++;
    return (ends.low <= own.low || meet_end(meeting, dimension, -1, ends.low)) &&
           (ends.high >= own.high || meet_end(meeting, dimension, 1, ends.high));
}

static bool answers_agree(const Tree *tree, const Leaf *own, const Tree *other, const Leaf *leaf) {
    for (uint32_t level = 0; level < other->decision_count; level++) {
        int own_level = tree_level(tree, other->decisions[level]);
        if (own_level >= 0 && answer_at(own->answers, own_level) != answer_at(leaf->answers, level))
            return false;
    }
    return true;
}

static bool meet_leaf(Meeting *meeting, const Tree *tree, const Tree *other, const Leaf *leaf) {
    const Relations *known = meeting->piece->leaf.relations;
    for (uint32_t level = 0; level < other->decision_count; level++) {
        Linear side = decision_side(other->decisions[level], answer_at(leaf->answers, level));
        if (tree_level(tree, other->decisions[level]) < 0 && !meet_constraint(meeting, &side))
            return false;
    }
    return map_each(leaf->bounds, meet_range, meeting) &&
           meeting->space->domain->each_constraint(leaf->relations, known, meet_constraint, meeting);
}

Tree tree_intersect(Workspace *space, const Tree *tree, Box *box, const Tree *other) {
    TreePartition partition = partition_begin(space);
    for (uint32_t i = 0; i < tree->leaf_count; i++) {
        for (uint32_t j = 0; j < other->leaf_count; j++) {
            Piece piece = piece_of(space, &tree->leaves[i], box);
            if (answers_agree(tree, &piece.leaf, other, &other->leaves[j]) &&
                piece_is_in_box(space, &piece) &&
                meet_leaf(&(Meeting){space, &piece}, tree, other, &other->leaves[j]))
                partition_add_piece(&partition, &piece, tree);
        }
    }
    partition_cut_like(&partition, tree);
    partition_cut_like(&partition, other);
    Tree result = partition_collect(&partition, tree);
    tree_narrow_box(space, &result, box);
    return result;
}
