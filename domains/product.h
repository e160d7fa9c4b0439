// The reduced product of two domains: it knows what either knows, and each part learns from the other.
#ifndef AI_DOMAINS_PRODUCT_H
#define AI_DOMAINS_PRODUCT_H

#include "domains/domain.h"

// Named "a+b". Either part may be a product itself.
const Domain *product_of(Arena *arena, const Domain *a, const Domain *b);

#endif
