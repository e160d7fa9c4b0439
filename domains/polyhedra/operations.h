// The operations of the domain; see domains/domain.h.
#ifndef AI_DOMAINS_POLYHEDRA_OPERATIONS_H
#define AI_DOMAINS_POLYHEDRA_OPERATIONS_H

#include "domains/polyhedra/simplex.h"

bool polyhedra_assume(Workspace *space, Shape *shape, const Linear *form);
Range polyhedra_bound(Workspace *space, Shape shape, const Linear *form);
const Relations *polyhedra_assign(Workspace *space, Shape shape, const Assignment *assignments, size_t count);
const Relations *polyhedra_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context);
const Relations *polyhedra_join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count);
const Relations *polyhedra_widen(Workspace *space, Shape before, Shape after);
bool polyhedra_includes(Workspace *space, const Relations *outer, Shape inner);

// The form with the dimensions that the box fixes moved into its constant.
Linear polyhedra_fold_points(const Box *box, const Linear *form);
// Appends what is left of the block without the inequalities, and halves of equalities, that `shape` may
// violate. Returns whether that is all of it.
bool polyhedra_keep_implied(Workspace *space, const Factor *block, Shape shape, BlockList *blocks);
// Appends blocks that hold in both shapes. The cluster is closed under the relations of both.
void polyhedra_join_cluster(Workspace *space, Shape a, Shape b, const Cluster *cluster, bool widens,
                            BlockList *blocks);
// A join that keeps even the redundant inequalities of `before` that hold: they may outlast the box.
const Relations *polyhedra_join_widening(Workspace *space, Shape before, Shape after, const Cluster *varying);

#endif
