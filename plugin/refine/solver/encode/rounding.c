#include "plugin/refine/solver/encode/rounding.h"

#include "plugin/refine/solver/numbers/formats.h"

#include <math.h>

enum { MOST_LANDMARKS = 8 };

// Returns the magnitude, which is at most the largest number of the type.
static Formula require_moderate(Encoder *encoder, Formula value, Type type) {
    Smt *smt = encoder->smt;
    Rounding *rounding = &encoder->encoding->rounding;
    if (!rounding->magnitude)
        *rounding = (Rounding){smt_symbol(smt, smt_real(smt)), smt->no, type.bits};
    rounding->bits = type.bits < rounding->bits ? type.bits : rounding->bits;
    rounding->exceeds = smt_or(
        smt, rounding->exceeds,
        smt_and(smt, encoder_condition(encoder), smt_not(smt, is_within(smt, value, rounding->magnitude))));
    return rounding->magnitude;
}

Formula real_is_infinite(Encoder *encoder, Symbolic a) {
    Smt *smt = encoder->smt;
    Formula is_so = smt_not(smt, is_within(smt, a.term, format_of(smt, a.type.bits).largest));
    if (Z3_is_numeral_ast(smt->z3, a.term))
        return smt_simplify(smt, is_so);
    if (!encoder->request->rounds_coarsely)
        return is_so;
    require_moderate(encoder, a.term, a.type);
    return smt->no;
}

Symbolic new_real(Encoder *encoder, Type type) {
    Smt *smt = encoder->smt;
    Symbolic value = {.type = type, .term = smt_symbol(smt, smt_real(smt)), .is_special = smt->no};
    trace_assume(encoder, is_within(smt, value.term, format_of(smt, type.bits).infinity));
    return value;
}

static Formula does_not_cross(const Smt *smt, Formula exact, Formula rounded, Formula landmark) {
    return smt_and(smt, smt_implies(smt, MAKE(smt, le, exact, landmark), MAKE(smt, le, rounded, landmark)),
                   smt_implies(smt, MAKE(smt, le, landmark, exact), MAKE(smt, le, landmark, rounded)));
}

// Landmarks multiply the cases, so they are used only in and after loops, where rounding errors add up.
static Formula respects_landmarks(const Encoder *encoder, Formula exact, Symbolic rounded) {
    Smt *smt = encoder->smt;
    Formula holds = smt->yes;
    size_t count = encoder->encoding->cuts.count ? encoder->landmarks.count : 0;
    for (size_t i = count > MOST_LANDMARKS ? count - MOST_LANDMARKS : 0; i < count; i++) {
        const Scalar *landmark = &encoder->landmarks.items[i];
        if (landmark->type.bits == rounded.type.bits)
            holds = smt_and(smt, holds,
                            smt_and(smt, does_not_cross(smt, exact, rounded.term, landmark->term),
                                    does_not_cross(smt, exact, rounded.term, negate(smt, landmark->term))));
    }
    return holds;
}

// Past the largest number, the result is that or the infinity. `error` is the absolute one.
static Formula is_near(const Smt *smt, Formula exact, Formula rounded, Format format, Formula error) {
    Formula most = smt_add(smt, MAKE(smt, mul, 2, (Formula[]){format.epsilon, exact}), error);
    return smt_choose(smt, MAKE(smt, le, exact, format.largest),
                      smt_and(smt, is_within(smt, smt_subtract(smt, rounded, exact), most),
                              MAKE(smt, le, rounded, format.largest)),
                      MAKE(smt, le, format.largest, rounded));
}

static Formula saturate(const Smt *smt, Formula a, Formula magnitude) {
    Formula least = negate(smt, magnitude);
    return smt_choose(smt, MAKE(smt, le, a, magnitude), smt_choose(smt, MAKE(smt, le, least, a), a, least),
                      magnitude);
}

// The magnitude is a normal number, so its error covers that of the denormals.
static Symbolic round_coarsely(Encoder *encoder, Formula exact, Type type, Formula is_finite) {
    Smt *smt = encoder->smt;
    exact = is_finite == smt->yes ? exact : smt_double(smt, 0);
    Formula factors[] = {format_of(smt, type.bits).epsilon, require_moderate(encoder, exact, type)},
            error = smt_symbol(smt, smt_real(smt));
    trace_assume(encoder, is_within(smt, error, MAKE(smt, mul, 2, factors)));
    encoder->encoding->is_unbounded = true;
    return (Symbolic){.type = type, .term = smt_add(smt, exact, error), .is_special = smt->no};
}

Symbolic round_to(Encoder *encoder, Formula exact, Type type, Formula error, Formula is_finite) {
    Smt *smt = encoder->smt;
    encoder->encoding->rounds = true;
    if (encoder->request->rounds_coarsely)
        return round_coarsely(encoder, exact, type, is_finite);
    Format format = format_of(smt, type.bits);
    Formula zero = smt_double(smt, 0);
    Symbolic rounded = new_real(encoder, type);
    Formula holds =
        smt_choose(smt, MAKE(smt, le, zero, exact), is_near(smt, exact, rounded.term, format, error),
                   is_near(smt, negate(smt, exact), negate(smt, rounded.term), format, error));
    if (is_cautious(encoder)) {
        Formula overflows = smt_not(smt, is_within(smt, exact, format.largest));
        holds = smt_or(smt, overflows, holds);
        rounded.is_special = smt_and(smt, overflows, smt_symbol(smt, smt_boolean(smt)));
    } else {
        holds = smt_and(smt, smt_and(smt, holds, does_not_cross(smt, exact, rounded.term, zero)),
                        respects_landmarks(encoder, exact, rounded));
        Formula is_exact = smt_equal(smt, rounded.term, saturate(smt, exact, format.largest));
        encoder->encoding->is_unrounded = smt_and(smt, encoder->encoding->is_unrounded, is_exact);
        holds = smt_or(smt, is_exact, holds);
    }
    trace_assume(encoder, smt_implies(smt, is_finite, holds));
    return rounded;
}

// With flushing, each operand and the result may lose a denormal.
Formula absolute_error(const Encoder *encoder, Type type, bool is_sum, double factor) {
    Smt *smt = encoder->smt;
    Format format = format_of(smt, type.bits);
    if (!is_cautious(encoder))
        return is_sum ? smt_double(smt, 0) : format.least_denormal;
    return MAKE(
        smt, mul, 2,
        (Formula[]){smt_add(smt, smt_scale(smt, 2, smt_double(smt, fabs(factor))), smt_double(smt, 4)),
                    format.least_normal});
}
