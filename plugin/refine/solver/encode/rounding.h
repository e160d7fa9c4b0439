// Rounding is a relation, as in Monniaux's "Automatic modular abstractions for linear constraints": a
// relative error, an absolute one among the denormals, and, beyond that paper, that it never crosses another
// float. It holds in every rounding mode, and for fused multiply-add.
#ifndef AI_PLUGIN_REFINE_SOLVER_ENCODE_ROUNDING_H
#define AI_PLUGIN_REFINE_SOLVER_ENCODE_ROUNDING_H

#include "plugin/refine/solver/encode/encoder.h"

// A proof must also hold where denormals are flushed, and with excess precision.
static inline bool is_cautious(const Encoder *encoder) {
    return encoder->request->purpose != PURPOSE_SUMMARY;
}

static inline Formula negate(const Smt *smt, Formula a) {
    return smt_scale(smt, -1, a);
}

static inline Formula is_within(const Smt *smt, Formula a, Formula magnitude) {
    return smt_and(smt, MAKE(smt, le, negate(smt, magnitude), a), MAKE(smt, le, a, magnitude));
}

// Any real between the infinities.
Symbolic new_real(Encoder *encoder, Type type);
// With coarse rounding, it takes a variable for finite, and notes that the magnitude must cover it.
Formula real_is_infinite(Encoder *encoder, Symbolic a);
// The result is of no use where `is_finite` is false.
Symbolic round_to(Encoder *encoder, Formula exact, Type type, Formula error, Formula is_finite);
// Of a sum, or of a product with the factor.
Formula absolute_error(const Encoder *encoder, Type type, bool is_sum, double factor);

#endif
