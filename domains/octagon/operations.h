// The operations of `Domain` for zones and octagons. Those that make new edges take the family.
#ifndef AI_DOMAINS_OCTAGON_OPERATIONS_H
#define AI_DOMAINS_OCTAGON_OPERATIONS_H

#include "domains/octagon/edges.h"

// The high end of `octagon_bound`.
Upper octagon_upper(Workspace *space, Shape shape, const Linear *form);
Range octagon_bound(Workspace *space, Shape shape, const Linear *form);
// Closes a dense block that is new or was widened. False if no point is left.
bool octagon_close(Workspace *space, Shape *shape);
bool octagon_assume(Workspace *space, Family family, Shape *shape, const Linear *form);
const Relations *octagon_assign(Workspace *space, Family family, Shape shape, const Assignment *assignments,
                                size_t count);
const Relations *octagon_project(Workspace *space, Shape shape, DimensionFilter *keep, void *context);
const Relations *octagon_join(Workspace *space, Family family, Shape a, Shape b, const Dimension *varying,
                              size_t count);
const Relations *octagon_widen(Workspace *space, Shape before, Shape after);
bool octagon_includes(Workspace *space, const Relations *outer, Shape inner);

#endif
