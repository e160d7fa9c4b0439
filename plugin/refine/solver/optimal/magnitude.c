// How much larger than its inputs and its loops' variables a function's floats get.
#include "domains/smt/smt.h"
#include "plugin/refine/solver/encode/rounding.h"
#include "plugin/refine/solver/numbers/formats.h"
#include "plugin/refine/solver/optimal/bounder.h"

#include <float.h>
#include <math.h>

enum { LARGEST_FACTOR_EXPONENT = 40, LARGEST_CONSTANT_EXPONENT = 64 };

static Formula is_small(const Smt *smt, const Scalar *value, Formula limit) {
    if (!value->term || value->type.kind != TYPE_FLOAT)
        return smt->yes;
    return is_within(smt, value->term, limit);
}

static Formula sources_are_small(const Smt *smt, const Encoding *encoding, Formula limit) {
    Formula all = smt->yes;
    for (size_t i = 0; i < encoding->inputs.count; i++)
        all = smt_and(smt, all, is_small(smt, &encoding->inputs.items[i], limit));
    for (size_t i = 0; i < encoding->offers.count; i++)
        if (encoding->offers.items[i].is_call)
            all = smt_and(smt, all, is_small(smt, &encoding->offers.items[i].value, limit));
    for (size_t i = 0; i < encoding->cuts.count; i++)
        for (size_t j = 0; j < encoding->cuts.items[i]->changing_count; j++)
            all = smt_and(smt, all, is_small(smt, &encoding->cuts.items[i]->variables.items[j], limit));
    return all;
}

static bool suffices(Smt *smt, const Encoding *encoding, double factor, double least) {
    Formula symbol = encoding->rounding.magnitude;
    Formula limit = MAKE(smt, mul, 2, (Formula[]){smt_double(smt, 1 / factor), symbol});
    Formula premise =
        smt_and(smt, MAKE(smt, le, smt_double(smt, least), symbol), sources_are_small(smt, encoding, limit));
    return smt_refutes(smt, smt_and(smt, premise, encoding->rounding.exceeds));
}

// Both are powers of two.
bool magnitude_find(Smt *smt, const Encoding *encoding, Magnitude *magnitude) {
    const Rounding *rounding = &encoding->rounding;
    *magnitude = (Magnitude){rounding->magnitude, 1, ldexp(1, LARGEST_CONSTANT_EXPONENT), rounding->bits};
    while (!suffices(smt, encoding, magnitude->factor, magnitude->least))
        if ((magnitude->factor *= 2) > ldexp(1, LARGEST_FACTOR_EXPONENT))
            return false;
    double least_normal = rounding->bits == 32 ? FLT_MIN : DBL_MIN;
    if (suffices(smt, encoding, magnitude->factor, least_normal))
        magnitude->least = least_normal;
    while (magnitude->least > 1 && suffices(smt, encoding, magnitude->factor, magnitude->least / 2))
        magnitude->least /= 2;
    return true;
}
