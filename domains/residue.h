// Residue classes of mathematical integers.
#ifndef AI_DOMAINS_RESIDUE_H
#define AI_DOMAINS_RESIDUE_H

#include "domains/range.h"

// The numbers modulus * k + remainder. Modulus 0 is one number; otherwise 0 <= remainder < modulus.
typedef struct {
    Integer modulus, remainder;
} Residue;

#define RESIDUE_ALL ((Residue){1, 0})

#endif
