// The domain without relations, in which all that is known is the box.
#ifndef AI_DOMAINS_BOX_H
#define AI_DOMAINS_BOX_H

#include "domains/domain.h"

extern const Domain interval_domain;

// The form's values over the box, exact unless a bound overflows.
Range box_evaluate(const Box *box, const Linear *form);

#endif
