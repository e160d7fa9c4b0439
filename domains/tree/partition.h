// Builds a tree from the leaves of others: cuts them along one decision after another, and joins the pieces
// that give the same answers. This unifies two trees, and redistributes the leaves of one.
#ifndef AI_DOMAINS_TREE_PARTITION_H
#define AI_DOMAINS_TREE_PARTITION_H

#include "domains/tree/piece.h"

typedef struct {
    Piece piece;        // its answers are those to the partition's decisions
    const Tree *source; // whose decisions need no cut,
    Answers known;      // since these are the answers to them
    bool is_half;       // of a leaf that a decision has cut in two
} TreePart;

// Lives in the scratch arena.
typedef struct {
    Workspace *space;
    Tree tree; // the decisions so far, and no leaves
    TreePart *parts, *spare;
    size_t count;
} TreePartition;

TreePartition partition_begin(Workspace *space);
// Pieces come before decisions, and there are at most MOST_LEAVES * MOST_LEAVES of them. The piece's
// answers are those to the decisions of `source`.
void partition_add_piece(TreePartition *partition, const Piece *piece, const Tree *source);
void partition_add_leaves(TreePartition *partition, const Tree *tree, const Box *box);
// Refuses a decision that it has already, or that would make the tree too large.
bool partition_cut(TreePartition *partition, const Decision *decision);
void partition_cut_like(TreePartition *partition, const Tree *tree);
void partition_cut_recurrent(TreePartition *partition, const Tree *tree);
// Guesses decisions that keep pieces from being joined whose bounds are disjoint. With `only_halves`, one of
// the two must come from a leaf that was cut.
void partition_separate(TreePartition *partition, bool only_halves);
// The tree of the pieces that come from `source`.
Tree partition_collect(const TreePartition *partition, const Tree *source);

#endif
