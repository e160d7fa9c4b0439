// Machine integers as mathematical ones, in terms of a slice's dimensions.
#ifndef AI_PLUGIN_REFINE_BACKWARD_AMOUNTS_H
#define AI_PLUGIN_REFINE_BACKWARD_AMOUNTS_H

#include "plugin/refine/backward/points.h"

// `form` plus some member of `rest`.
typedef struct {
    Linear form;
    Range rest;
} Amount;

// The union of two sets.
typedef struct {
    Points *first, *second;
} Cases;

static inline Amount amount_within(Range range) {
    return (Amount){.rest = range};
}
static inline Amount amount_constant(Integer value) {
    return amount_within(range_point(value));
}
// a + factor * b
Amount amount_add(Amount a, Amount b, Integer factor);

// Here the points are not empty, and the variable can be modelled.
Interval amount_interval(const BackwardSearch *search, const Points *points, VariableId variable);
Amount amount_read(const BackwardSearch *search, const Points *points, VariableId variable, bool is_signed);
// In the view of its dimension, which always has a form.
Amount amount_of(const BackwardSearch *search, const Points *points, VariableId variable);
Range amount_bound(BackwardSearch *search, const Points *points, Amount amount);

// These keep the points where a + gap <= b can hold, where a == b can, and where the variable is in `values`.
Points *amount_order(BackwardSearch *search, Points *points, Amount a, Integer gap, Amount b);
Points *amount_equate(BackwardSearch *search, Points *points, Amount a, Amount b);
Points *amount_confine(BackwardSearch *search, Points *points, VariableId variable, Interval values);
// The points where the amount is below the range, and those where it is above.
Cases amount_exclude(BackwardSearch *search, Points *points, Amount amount, Range range);
// Splits the points so that, in each case, the variable has a form in that view.
Cases amount_split_by_sign(BackwardSearch *search, Points *points, VariableId variable, bool is_signed);

#endif
