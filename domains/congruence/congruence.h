// Congruences: a residue class for each dimension. A range of one number counts as a class too.
#ifndef AI_DOMAINS_CONGRUENCE_CONGRUENCE_H
#define AI_DOMAINS_CONGRUENCE_CONGRUENCE_H

#include "domains/domain.h"

extern const Domain congruence_domain;

#endif
