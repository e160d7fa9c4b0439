// Floats as reals, with a flag for NaN.
#include "plugin/refine/solver/encode/rounding.h"
#include "plugin/refine/solver/numbers/formats.h"

#include <math.h>

static bool is_modelled(const Encoder *encoder, Type type) {
    return encoder->algebra.theory->has_reals && type.kind == TYPE_FLOAT && type.bits <= 64 &&
           type.bits >= 32;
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

static Symbolic add(Encoder *encoder, Symbolic a, Symbolic b) {
    Smt *smt = encoder->smt;
    Formula a_is_infinite = real_is_infinite(encoder, a), b_is_infinite = real_is_infinite(encoder, b),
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
        real_is_infinite(encoder, constant) != smt->no)
        return (Symbolic){0};
    double factor = Z3_get_numeral_double(smt->z3, constant.term);
    if (!isnormal(factor) || !isnormal(1 / factor))
        return (Symbolic){0};
    Formula exact = smt_simplify(smt, divides ? MAKE(smt, div, a.term, constant.term)
                                              : MAKE(smt, mul, 2, (Formula[]){constant.term, a.term}));
    Formula has_infinity = real_is_infinite(encoder, a);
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
    Formula has_infinity = real_is_infinite(encoder, a), infinity = format_of(smt, type.bits).infinity;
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
