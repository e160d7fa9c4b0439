#include "plugin/refine/solver/numbers/formats.h"

#include <float.h>
#include <gmp.h>

// Of the numerator and denominator of a double, with a sign and a slash.
enum { MOST_DIGITS = 700 };

Formula smt_double(const Smt *smt, double value) {
    char text[MOST_DIGITS];
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, value);
    mpq_get_str(text, 10, exact);
    mpq_clear(exact);
    return MAKE(smt, numeral, text, smt_real(smt));
}

Format format_of(const Smt *smt, unsigned bits) {
    if (bits == 32)
        return (Format){smt_double(smt, 0x1p128), smt_double(smt, FLT_MAX), smt_double(smt, FLT_MIN),
                        smt_double(smt, FLT_TRUE_MIN), smt_double(smt, FLT_EPSILON)};
    return (Format){smt_simplify(smt, smt_scale(smt, 2, smt_double(smt, 0x1p1023))), smt_double(smt, DBL_MAX),
                    smt_double(smt, DBL_MIN), smt_double(smt, DBL_TRUE_MIN), smt_double(smt, DBL_EPSILON)};
}
