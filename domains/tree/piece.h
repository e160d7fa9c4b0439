// A leaf, or a part of one, while it is worked on. It is the box that the leaf domain sees: the client's,
// overlaid with the leaf's bounds. The workspace's domain is that of the leaves.
#ifndef AI_DOMAINS_TREE_PIECE_H
#define AI_DOMAINS_TREE_PIECE_H

#include "domains/tree/nodes.h"

// A value: copying it forks the leaf.
typedef struct {
    Box box;
    const Box *outer;
    Arena *arena;
    Leaf leaf;
} Piece;

enum { MOST_LISTED_DIMENSIONS = 48 };

// Without repetitions. What does not fit is left out.
typedef struct {
    Dimension items[MOST_LISTED_DIMENSIONS];
    size_t count;
} DimensionList;

void dimensions_add(DimensionList *list, Dimension dimension);
// Those that the leaf has bounds for, the highest first.
void dimensions_add_bounded(DimensionList *list, const Leaf *leaf);
// Those of its decisions, and those that any leaf has bounds for.
void dimensions_add_tree(DimensionList *list, const Tree *tree);

// What the leaf's own bounds say.
Range leaf_range(const Leaf *leaf, Dimension dimension);
void leaf_set_range(Arena *arena, Leaf *leaf, Dimension dimension, Range range);

Piece piece_of(Workspace *space, const Leaf *leaf, const Box *outer);
// False if the leaf's bounds contradict the outer box.
bool piece_is_in_box(Workspace *space, const Piece *piece);

static inline Shape piece_shape(Piece *piece) {
    return (Shape){piece->leaf.relations, &piece->box};
}
static inline Range piece_range(const Piece *piece, Dimension dimension) {
    return piece->box.range(&piece->box, dimension);
}

bool piece_assume(Workspace *space, Piece *piece, const Linear *form);
// Fills in the parts where the decision fails and where it holds, and tells which of them have points.
void piece_split(Workspace *space, const Piece *piece, const Decision *decision, Piece parts[2],
                 bool has_points[2]);
// Copies the outer box's ranges into the leaf, where they outlast that box.
void piece_pin(Workspace *space, Piece *piece, const DimensionList *dimensions);
// The result is valid in any box that includes the outer boxes of both. Relations are sought among `first`
// before other dimensions.
Leaf piece_join(Workspace *space, Piece *a, Piece *b, const DimensionList *first);
// The outer boxes are not compared.
bool piece_is_within(Workspace *space, Piece *piece, const Leaf *leaf);
// Restores what the answers say of the leaf, after a join or a widening. Only the unary decisions give
// bounds, since bounds that follow from relations could keep a widening from ending.
void piece_confine(Workspace *space, Piece *piece, const Tree *tree);

#endif
