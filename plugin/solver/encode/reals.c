// Floats as reals, with a flag for NaN. Rounding is a relation, as in Monniaux's "Automatic modular
// abstractions for linear constraints": a relative error, an absolute one among the denormals, and, beyond
// that paper, that it never crosses another float. It holds in every rounding mode, and for fused
// multiply-add.
#include "plugin/solver/encode/encoder.h"
#include "plugin/solver/numbers/formats.h"

#include <math.h>

enum { MOST_LANDMARKS = 8 };

static bool is_modelled(const Encoder *encoder, Type type) {
    return encoder->algebra.theory->has_reals && type.kind == TYPE_FLOAT && type.bits <= 64 &&
           type.bits >= 32;
}

// A proof must also hold where denormals are flushed, and with excess precision.
static bool is_cautious(const Encoder *encoder) {
    return encoder->request->purpose != PURPOSE_SUMMARY;
}

static Formula negate(const Smt *smt, Formula a) {
    return smt_scale(smt, -1, a);
}

static Formula is_within(const Smt *smt, Formula a, Formula magnitude) {
    return smt_and(smt, MAKE(smt, le, negate(smt, magnitude), a), MAKE(smt, le, a, magnitude));
}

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

static Formula is_infinite(Encoder *encoder, Symbolic a) {
    Smt *smt = encoder->smt;
    Formula is_so = smt_not(smt, is_within(smt, a.term, format_of(smt, a.type.bits).largest));
    if (Z3_is_numeral_ast(smt->z3, a.term))
        return smt_simplify(smt, is_so);
    if (!encoder->request->rounds_coarsely)
        return is_so;
    require_moderate(encoder, a.term, a.type);
    return smt->no;
}

static Symbolic new_real(Encoder *encoder, Type type) {
    Smt *smt = encoder->smt;
    Symbolic value = {.type = type, .term = smt_symbol(smt, smt_real(smt)), .is_special = smt->no};
    trace_assume(encoder, is_within(smt, value.term, format_of(smt, type.bits).infinity));
    return value;
}

static void add_landmark(Encoder *encoder, Symbolic value) {
    for (size_t i = 0; i < encoder->landmarks.count; i++)
        if (encoder->landmarks.items[i].term == value.term)
            return;
    VECTOR_PUSH(encoder->arena, encoder->landmarks, scalar_of(value, NULL));
}

Symbolic real_any(Encoder *encoder, Type type) {
    if (!is_modelled(encoder, type))
        return (Symbolic){.type = type};
    Symbolic value = new_real(encoder, type);
    value.is_special = smt_symbol(encoder->smt, smt_boolean(encoder->smt));
    add_landmark(encoder, value);
    return value;
}

static Formula bound_of(const Smt *smt, Type type, double bound) {
    if (isfinite(bound))
        return smt_double(smt, bound);
    return smt_simplify(smt, smt_scale(smt, bound < 0 ? -1 : 1, format_of(smt, type.bits).infinity));
}

Symbolic real_constant(Encoder *encoder, Type type, Real real) {
    Smt *smt = encoder->smt;
    if (!is_modelled(encoder, type) || real.low > real.high)
        return real_any(encoder, type);
    Symbolic value = {.type = type, .term = bound_of(smt, type, real.low), .is_special = smt->no};
    if (real.low < real.high) {
        value = new_real(encoder, type);
        trace_assume(encoder, smt_and(smt, MAKE(smt, le, bound_of(smt, type, real.low), value.term),
                                      MAKE(smt, le, value.term, bound_of(smt, type, real.high))));
    }
    if (real.may_be_nan)
        value.is_special = smt_symbol(smt, smt_boolean(smt));
    if (real.low != 0)
        add_landmark(encoder, value);
    return value;
}

static Formula does_not_cross(const Smt *smt, Formula exact, Formula rounded, Formula landmark) {
    return smt_and(smt, smt_implies(smt, MAKE(smt, le, exact, landmark), MAKE(smt, le, rounded, landmark)),
                   smt_implies(smt, MAKE(smt, le, landmark, exact), MAKE(smt, le, landmark, rounded)));
}

// They multiply the cases, so they are only used in and after loops, where errors would add up.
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

// The result is of no use where `is_finite` is false.
static Symbolic round_to(Encoder *encoder, Formula exact, Type type, Formula error, Formula is_finite) {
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
static Formula absolute_error(const Encoder *encoder, Type type, bool is_sum, double factor) {
    Smt *smt = encoder->smt;
    Format format = format_of(smt, type.bits);
    if (!is_cautious(encoder))
        return is_sum ? smt_double(smt, 0) : format.least_denormal;
    return MAKE(
        smt, mul, 2,
        (Formula[]){smt_add(smt, smt_scale(smt, 2, smt_double(smt, fabs(factor))), smt_double(smt, 4)),
                    format.least_normal});
}

static Symbolic add(Encoder *encoder, Symbolic a, Symbolic b) {
    Smt *smt = encoder->smt;
    Formula a_is_infinite = is_infinite(encoder, a), b_is_infinite = is_infinite(encoder, b),
            zero = smt_double(smt, 0);
    Formula has_infinity = smt_or(smt, a_is_infinite, b_is_infinite);
    Symbolic sum = round_to(encoder, smt_add(smt, a.term, b.term), a.type,
                            absolute_error(encoder, a.type, true, 1), smt_not(smt, has_infinity));
    Formula cancels = smt_and(smt, smt_and(smt, a_is_infinite, b_is_infinite),
                              MAKE(smt, xor, MAKE(smt, le, zero, a.term), MAKE(smt, le, zero, b.term)));
    sum.term = smt_choose(smt, a_is_infinite, a.term, smt_choose(smt, b_is_infinite, b.term, sum.term));
    sum.is_special =
        smt_or(smt, smt_or(smt, a.is_special, b.is_special), smt_or(smt, cancels, sum.is_special));
    return sum;
}

// By a constant that is a normal number; and else without a term.
static Symbolic scale(Encoder *encoder, Symbolic a, Symbolic constant, bool divides) {
    Smt *smt = encoder->smt;
    if (!Z3_is_numeral_ast(smt->z3, constant.term) || constant.is_special != smt->no ||
        is_infinite(encoder, constant) != smt->no)
        return (Symbolic){0};
    double factor = Z3_get_numeral_double(smt->z3, constant.term);
    if (!isnormal(factor) || !isnormal(1 / factor))
        return (Symbolic){0};
    Formula exact = smt_simplify(smt, divides ? MAKE(smt, div, a.term, constant.term)
                                              : MAKE(smt, mul, 2, (Formula[]){constant.term, a.term}));
    Formula has_infinity = is_infinite(encoder, a);
    Symbolic product = round_to(encoder, exact, a.type,
                                absolute_error(encoder, a.type, false, divides ? 1 / factor : factor),
                                smt_not(smt, has_infinity));
    product.term = smt_choose(smt, has_infinity, smt_scale(smt, factor < 0 ? -1 : 1, a.term), product.term);
    product.is_special = smt_or(smt, a.is_special, product.is_special);
    return product;
}

static Symbolic extreme(Encoder *encoder, Symbolic a, Symbolic b, bool is_least) {
    Smt *smt = encoder->smt;
    Formula is_better = is_least ? MAKE(smt, le, a.term, b.term) : MAKE(smt, le, b.term, a.term);
    return value_choose(encoder,
                        smt_or(smt, b.is_special, smt_and(smt, smt_not(smt, a.is_special), is_better)), a, b);
}

static Symbolic apply_binary(Encoder *encoder, RealBinary operation, Symbolic a, Symbolic b) {
    if (operation == REAL_SUB)
        b.term = smt_simplify(encoder->smt, negate(encoder->smt, b.term));
    if (operation == REAL_ADD || operation == REAL_SUB)
        return add(encoder, a, b);
    if (operation == REAL_MUL && Z3_is_numeral_ast(encoder->smt->z3, a.term))
        return scale(encoder, b, a, false);
    if (operation == REAL_MUL || operation == REAL_DIV)
        return scale(encoder, a, b, operation == REAL_DIV);
    bool is_extreme = (operation == REAL_MIN || operation == REAL_MAX) && !is_cautious(encoder);
    return is_extreme ? extreme(encoder, a, b, operation == REAL_MIN) : (Symbolic){0};
}

static Symbolic convert(Encoder *encoder, Symbolic a, Type type) {
    Smt *smt = encoder->smt;
    Formula has_infinity = is_infinite(encoder, a), infinity = format_of(smt, type.bits).infinity;
    Symbolic result = {.type = type, .term = a.term, .is_special = smt->no};
    if (type.bits < a.type.bits || is_cautious(encoder))
        result =
            round_to(encoder, a.term, type, absolute_error(encoder, (Type){TYPE_FLOAT, 32, false}, false, 1),
                     smt_not(smt, has_infinity));
    Formula signed_infinity =
        smt_choose(smt, MAKE(smt, le, smt_double(smt, 0), a.term), infinity, negate(smt, infinity));
    result.term = smt_choose(smt, has_infinity, signed_infinity, result.term);
    result.is_special = smt_or(smt, result.is_special, a.is_special);
    return result;
}

static Symbolic apply_unary(Encoder *encoder, RealUnary operation, Symbolic a, Type type) {
    Smt *smt = encoder->smt;
    if (operation == REAL_RESIZE)
        return convert(encoder, a, type);
    Formula keeps_sign = operation == REAL_ABSOLUTE ? MAKE(smt, le, smt_double(smt, 0), a.term) : smt->no;
    a.term = smt_choose(smt, keeps_sign, a.term, smt_simplify(smt, negate(smt, a.term)));
    return operation == REAL_NEGATE || operation == REAL_ABSOLUTE ? a : (Symbolic){0};
}

static Formula compare(Encoder *encoder, unsigned outcomes, Symbolic a, Symbolic b) {
    Smt *smt = encoder->smt;
    Formula is_less = smt_not(smt, MAKE(smt, le, b.term, a.term)),
            is_greater = smt_not(smt, MAKE(smt, le, a.term, b.term));
    Formula holds = smt_choose(smt, is_less, smt_truth(smt, outcomes & REAL_LESS),
                               smt_choose(smt, is_greater, smt_truth(smt, outcomes & REAL_GREATER),
                                          smt_truth(smt, outcomes & REAL_EQUAL)));
    if (is_cautious(encoder)) {
        Formula tiny = format_of(smt, a.type.bits).least_normal;
        holds = smt_choose(smt, smt_and(smt, is_within(smt, a.term, tiny), is_within(smt, b.term, tiny)),
                           smt_symbol(smt, smt_boolean(smt)), holds);
    }
    return smt_choose(smt, smt_or(smt, a.is_special, b.is_special), smt_truth(smt, outcomes & REAL_UNORDERED),
                      holds);
}

Formula real_fits(Encoder *encoder, Symbolic value, Type target) {
    Smt *smt = encoder->smt;
    if (!type_is_number(target))
        return NULL;
    Range range = range_of_type(target.bits, target.is_signed);
    return smt_and(smt, smt_not(smt, value.is_special),
                   smt_and(smt, MAKE(smt, lt, smt_numeral(smt, range.low - 1, smt_real(smt)), value.term),
                           MAKE(smt, lt, value.term, smt_numeral(smt, range.high + 1, smt_real(smt)))));
}

static Symbolic evaluate(Encoder *encoder, const Operation *operation, Symbolic a, Symbolic b, Type type) {
    bool are_alike = b.term && b.type.kind == TYPE_FLOAT && b.type.bits == a.type.bits;
    if (operation->variant == ASSIGN_REAL_COMPARE && are_alike && type.bits == 1)
        return (Symbolic){.type = type, .term = compare(encoder, operation->outcomes, a, b)};
    if (!is_modelled(encoder, type) || a.type.kind != TYPE_FLOAT)
        return (Symbolic){0};
    if (operation->variant == ASSIGN_REAL_BINARY && are_alike)
        return apply_binary(encoder, operation->real_binary, a, b);
    return operation->variant == ASSIGN_REAL_UNARY ? apply_unary(encoder, operation->real_unary, a, type)
                                                   : (Symbolic){0};
}

Symbolic real_evaluate(Encoder *encoder, const Operation *operation, Symbolic a, Symbolic b, Type type) {
    Symbolic result = evaluate(encoder, operation, a, b, type);
    bool converts =
        operation->variant == ASSIGN_INTEGER_TO_REAL || operation->variant == ASSIGN_REAL_TO_INTEGER;
    return result.term ? result
                       : value_lost(encoder, type,
                                    converts ? "it converts between integers and floats"
                                             : "the operation on floats is not linear");
}
