// Convex polyhedra in exact arithmetic: independent blocks of linear constraints.
#ifndef AI_DOMAINS_POLYHEDRA_POLYHEDRA_H
#define AI_DOMAINS_POLYHEDRA_POLYHEDRA_H

#include "domains/domain.h"

extern const Domain polyhedra_domain;

#endif
