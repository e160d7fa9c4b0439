// The operations of domain.h and tree.h on trees. The workspace's domain is that of the leaves, and the
// caller releases the scratch arena.
#ifndef AI_DOMAINS_TREE_OPERATIONS_H
#define AI_DOMAINS_TREE_OPERATIONS_H

#include "domains/tree/partition.h"

// These return a tree without leaves if no point is left.
Tree tree_assume(Workspace *space, const Tree *tree, Box *box, const Linear *form);
Tree tree_assume_residue(Workspace *space, const Tree *tree, Box *box, const Linear *form, Residue residue);
Tree tree_intersect(Workspace *space, const Tree *tree, Box *box, const Tree *other);
Tree tree_recover_bounds(Workspace *space, const Tree *tree, Box *box, Shape next);
// Narrows the box to the hull of the leaves, or removes these if nothing is left.
void tree_narrow_box(Workspace *space, Tree *tree, Box *box);

Range tree_bound(Workspace *space, Shape shape, const Linear *form);
Residue tree_residue(Workspace *space, Shape shape, const Linear *form);
bool tree_each_constraint(const Relations *relations, const Relations *known, ConstraintVisitor *visit,
                          void *context);

Tree tree_decide(Workspace *space, Shape shape, const Linear *form);
Tree tree_assign(Workspace *space, Shape shape, const Assignment *assignments, size_t count);
Tree tree_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context);

Tree tree_join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count);
void tree_prune(Workspace *space, Tree *tree);
Tree tree_widen(Workspace *space, Shape before, Shape after);
bool tree_includes(Workspace *space, const Tree *outer, Shape inner);

#endif
