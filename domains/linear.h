// Linear forms over mathematical integers, with a few terms and 64-bit coefficients.
#ifndef AI_DOMAINS_LINEAR_H
#define AI_DOMAINS_LINEAR_H

#include "domains/range.h"

// A variable of a domain. Never 0, and below 2^30.
typedef uint32_t Dimension;

enum { LINEAR_CAPACITY = 6 };

// Dimensions ascend, and no coefficient is 0 or INT64_MIN. The constant stays within +-2^120.
typedef struct {
    Integer constant;
    int64_t coefficients[LINEAR_CAPACITY];
    Dimension dimensions[LINEAR_CAPACITY];
    uint32_t count;
} Linear;

// These return false, and leave the form unusable, if the result does not fit.
bool linear_add_term(Linear *form, Dimension dimension, int64_t coefficient);
bool linear_add_scaled(Linear *form, const Linear *addend, int64_t factor);

Linear linear_negate(const Linear *form);
int64_t linear_coefficient(const Linear *form, Dimension dimension);
// The greatest common divisor of the coefficients; 0 for a constant.
int64_t linear_content(const Linear *form);
bool linear_equal(const Linear *a, const Linear *b);

#endif
