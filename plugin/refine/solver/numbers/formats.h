// The formats float and double, as real numbers. An infinity is the power of two above the largest number.
#ifndef AI_PLUGIN_REFINE_SOLVER_NUMBERS_FORMATS_H
#define AI_PLUGIN_REFINE_SOLVER_NUMBERS_FORMATS_H

#include "domains/smt/formulas.h"

typedef struct {
    Formula infinity, largest, least_normal, least_denormal;
    Formula epsilon; // the relative error of one rounding, in any direction
} Format;

// Exact, for a finite value.
Formula smt_double(const Smt *smt, double value);
// For 32 or 64 bits.
Format format_of(const Smt *smt, unsigned bits);

#endif
