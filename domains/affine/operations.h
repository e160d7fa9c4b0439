// The operations of domain.h that have files of their own.
#ifndef AI_DOMAINS_AFFINE_OPERATIONS_H
#define AI_DOMAINS_AFFINE_OPERATIONS_H

#include "domains/domain.h"

bool affine_assume(Workspace *space, Shape *shape, const Linear *form);
const Relations *affine_join(Workspace *space, Shape a, Shape b, const Dimension *varying, size_t count);
const Relations *affine_widen(Workspace *space, Shape before, Shape after);
bool affine_includes(Workspace *space, const Relations *outer, Shape inner);

#endif
