// What a query over bit vectors will cost as a circuit. Z3 counts few resources for building one, though that
// takes most of its memory.
#ifndef AI_DOMAINS_SMT_CIRCUIT_H
#define AI_DOMAINS_SMT_CIRCUIT_H

#include "domains/smt/context.h"

// An estimate of the gates, from the formula alone.
uint64_t circuit_size(Smt *smt, Formula formula);

#endif
