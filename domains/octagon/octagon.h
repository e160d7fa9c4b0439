// Octagons bound +-x +-y, and zones only x - y. Both keep their constraints in split normal form.
#ifndef AI_DOMAINS_OCTAGON_OCTAGON_H
#define AI_DOMAINS_OCTAGON_OCTAGON_H

#include "domains/domain.h"

extern const Domain zone_domain;
extern const Domain octagon_domain;

#endif
