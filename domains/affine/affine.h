// Karr's domain: affine equalities between any number of dimensions.
#ifndef AI_DOMAINS_AFFINE_AFFINE_H
#define AI_DOMAINS_AFFINE_AFFINE_H

#include "domains/domain.h"

extern const Domain affine_domain;

#endif
