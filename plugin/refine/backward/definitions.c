// What an assignment says of its result and its operands.
#include "plugin/refine/backward/steps.h"

typedef struct {
    BackwardSearch *search;
    const Operation *operation;
    Type type; // of the result
    bool may_split;
} BackwardDefinition;

static Cases only(Points *points) {
    return (Cases){points, NULL};
}

// The result is `exact` modulo its width. Each case is for one multiple of the modulus between the two.
static Cases wrap_into_result(const BackwardDefinition *d, Points *points, Amount exact) {
    if (!points)
        return (Cases){0};
    Amount result = amount_of(d->search, points, d->operation->result);
    Range values = amount_bound(d->search, points, exact), results = amount_bound(d->search, points, result);
    if (!range_includes(range_of_type(96, true), values))
        return only(points);
    Integer modulus = (Integer)1 << d->type.bits;
    Integer least = integer_ceiling_divide(values.low - results.high, modulus),
            most = integer_floor_divide(values.high - results.low, modulus);
    if (most - least > (d->may_split ? 1 : 0))
        return only(points);
    if (most < least)
        return (Cases){0};
    Points *second = most > least ? points_copy(d->search, points) : NULL;
    return (Cases){
        amount_equate(d->search, points, amount_add(result, amount_constant(least * modulus), 1), exact),
        amount_equate(d->search, second, amount_add(result, amount_constant(most * modulus), 1), exact)};
}

bool step_cannot_overflow(const Edge *edge, uint32_t index) {
    const Operation *operation = &edge->operations[index];
    if (index == 0 || operation->kind != OPERATION_ASSIGN || operation->variant != ASSIGN_ARITHMETIC ||
        operation->arithmetic > ARITHMETIC_MUL)
        return false;
    const Operation *check = operation - 1;
    return check->kind == OPERATION_CHECK && check->variant == CHECK_OVERFLOW && check->is_fatal &&
           check->is_signed && check->arithmetic == operation->arithmetic && check->a == operation->a &&
           check->b == operation->b;
}

Amount step_exact(BackwardSearch *search, const Points *points, Arithmetic arithmetic, Amount a, Amount b) {
    if (arithmetic == ARITHMETIC_ADD || arithmetic == ARITHMETIC_SUB)
        return amount_add(a, b, arithmetic == ARITHMETIC_ADD ? 1 : -1);
    if (arithmetic != ARITHMETIC_MUL)
        return amount_within(RANGE_ALL);
    Range left = amount_bound(search, points, a), right = amount_bound(search, points, b);
    if (range_is_point(right))
        return amount_add(amount_constant(0), a, right.low);
    if (range_is_point(left))
        return amount_add(amount_constant(0), b, left.low);
    return amount_within(range_multiply(left, right));
}

static Cases define_without_overflow(const BackwardDefinition *d, Points *points) {
    BackwardSearch *search = d->search;
    Amount exact = step_exact(search, points, d->operation->arithmetic,
                              amount_read(search, points, d->operation->a, true),
                              amount_read(search, points, d->operation->b, true));
    Range view = range_of_type(d->type.bits, true);
    points = amount_order(search, points, amount_constant(view.low), 0, exact);
    points = amount_order(search, points, exact, 0, amount_constant(view.high));
    if (points && d->type.is_signed)
        return only(amount_equate(search, points, amount_of(search, points, d->operation->result), exact));
    return wrap_into_result(d, points, exact);
}

// Any view of an operand is right modulo the width. A small constant is nearest to 0 in the signed one.
static Amount congruent_operand(const BackwardDefinition *d, const Points *points, VariableId operand) {
    return d->search->slice.dimensions[operand] ? amount_of(d->search, points, operand)
                                                : amount_read(d->search, points, operand, true);
}

// The result is a / divisor, rounded down.
static Points *bound_quotient(const BackwardDefinition *d, Points *points, bool is_signed, Integer divisor) {
    Amount remainder = amount_add(amount_read(d->search, points, d->operation->a, is_signed),
                                  amount_read(d->search, points, d->operation->result, is_signed), -divisor);
    return amount_equate(d->search, points, remainder, amount_within((Range){0, divisor - 1}));
}

// Orders the result and the operands, for the operations that are not linear.
static Points *bound_by_operands(const BackwardDefinition *d, Points *points, Interval left, Interval right) {
    BackwardSearch *search = d->search;
    Arithmetic arithmetic = d->operation->arithmetic;
    bool is_signed = arithmetic == ARITHMETIC_SMIN || arithmetic == ARITHMETIC_SMAX;
    Amount a = amount_read(search, points, d->operation->a, is_signed),
           b = amount_read(search, points, d->operation->b, is_signed),
           result = amount_read(search, points, d->operation->result, is_signed);
    bool is_constant = right.unsigned_low == right.unsigned_high;
    if ((arithmetic == ARITHMETIC_SDIV || arithmetic == ARITHMETIC_SREM) &&
        (left.signed_low < 0 || right.signed_low < 0))
        return points;
    switch (arithmetic) {
    case ARITHMETIC_SDIV:
    case ARITHMETIC_UDIV:
        points = is_constant ? bound_quotient(d, points, false, (Integer)right.unsigned_low) : points;
        return amount_order(search, points, result, 0, a);
    case ARITHMETIC_LSHR:
        points = is_constant ? bound_quotient(d, points, false, (Integer)1 << right.unsigned_low) : points;
        return amount_order(search, points, result, 0, a);
    case ARITHMETIC_ASHR:
        return is_constant ? bound_quotient(d, points, true, (Integer)1 << right.unsigned_low) : points;
    case ARITHMETIC_SREM:
    case ARITHMETIC_UREM:
        return amount_order(search, amount_order(search, points, result, 1, b), result, 0, a);
    case ARITHMETIC_AND:
    case ARITHMETIC_SMIN:
    case ARITHMETIC_UMIN:
        return amount_order(search, amount_order(search, points, result, 0, b), result, 0, a);
    case ARITHMETIC_OR:
    case ARITHMETIC_SMAX:
    case ARITHMETIC_UMAX:
        return amount_order(search, amount_order(search, points, b, 0, result), a, 0, result);
    case ARITHMETIC_ADD:
    case ARITHMETIC_SUB:
    case ARITHMETIC_MUL:
    case ARITHMETIC_SHL:
    case ARITHMETIC_XOR:
        return points;
    }
}

// Poison may stand for any value, and is harmless until it is used.
static bool may_be_poison(const Operation *operation, Interval left, Interval right) {
    Arithmetic arithmetic = operation->arithmetic;
    if (arithmetic >= ARITHMETIC_SHL && arithmetic <= ARITHMETIC_ASHR && right.unsigned_high >= left.bits)
        return true;
    return operation->no_signed_wrap && interval_overflows(arithmetic, true, left, right) != TRUTH_FALSE;
}

static Cases define_arithmetic(const BackwardDefinition *d, Points *points) {
    const Operation *operation = d->operation;
    Interval left = amount_interval(d->search, points, operation->a),
             right = amount_interval(d->search, points, operation->b);
    Interval result = interval_apply(operation->arithmetic, left, right);
    if (result.is_empty || may_be_poison(operation, left, right))
        return only(points);
    points = amount_confine(d->search, points, operation->result, result);
    if (!points)
        return (Cases){0};
    Amount a = congruent_operand(d, points, operation->a), b = congruent_operand(d, points, operation->b);
    if (operation->arithmetic <= ARITHMETIC_MUL)
        return wrap_into_result(d, points, step_exact(d->search, points, operation->arithmetic, a, b));
    if (operation->arithmetic == ARITHMETIC_SHL && right.unsigned_low == right.unsigned_high)
        return wrap_into_result(d, points,
                                amount_add(amount_constant(0), a, (Integer)1 << right.unsigned_low));
    if (operation->arithmetic == ARITHMETIC_XOR && right.signed_low == -1 && right.signed_high == -1)
        return wrap_into_result(d, points, amount_add(amount_constant(-1), a, -1));
    return only(bound_by_operands(d, points, left, right));
}

static Cases define_resized(const BackwardDefinition *d, Points *points) {
    BackwardSearch *search = d->search;
    const Operation *operation = d->operation;
    Interval operand = amount_interval(search, points, operation->a);
    points = amount_confine(search, points, operation->result,
                            interval_resize(operand, d->type.bits, operation->is_signed));
    if (!points)
        return (Cases){0};
    if (d->type.bits <= operand.bits)
        return wrap_into_result(d, points, amount_of(search, points, operation->a));
    // Truncation undoes an extension, which may settle the operand's sign.
    Interval result = amount_interval(search, points, operation->result);
    points = amount_confine(search, points, operation->a, interval_resize(result, operand.bits, false));
    return points
               ? wrap_into_result(d, points, amount_read(search, points, operation->a, operation->is_signed))
               : (Cases){0};
}

static Points *choose(const BackwardDefinition *d, Points *points, bool outcome) {
    const Operation *select = d->operation;
    BackwardTest copy = {COMPARE_EQ, select->result, outcome ? select->b : select->c};
    points = step_truth(d->search, points, select->a, outcome);
    return points ? step_test(d->search, points, copy, false).first : NULL;
}

static Cases define_comparison(const BackwardDefinition *d, Points *points) {
    VariableId truth = d->operation->result;
    Interval outcomes = amount_interval(d->search, points, truth);
    BackwardTest test;
    if (outcomes.unsigned_low == outcomes.unsigned_high &&
        slice_test_behind(&d->search->slice, truth, outcomes.unsigned_low != 0, &test))
        return step_test(d->search, points, test, d->may_split);
    Truth known =
        interval_compare(d->operation->comparison, amount_interval(d->search, points, d->operation->a),
                         amount_interval(d->search, points, d->operation->b));
    if (known == TRUTH_UNKNOWN)
        return only(points);
    return only(
        amount_confine(d->search, points, truth, interval_constant(d->type.bits, known == TRUTH_TRUE)));
}

Cases step_assign(BackwardSearch *search, Points *points, const Edge *edge, uint32_t index, bool may_split) {
    const BackwardSlice *slice = &search->slice;
    const Operation *operation = &edge->operations[index];
    BackwardDefinition d = {search, operation, slice_type(slice, operation->result), may_split};
    if (!slice_can_model(slice, operation->a) || (operation->b && !slice_can_model(slice, operation->b)))
        return only(points);
    switch ((AssignKind)operation->variant) {
    case ASSIGN_COPY:
        return step_test(search, points, (BackwardTest){COMPARE_EQ, operation->result, operation->a}, false);
    case ASSIGN_ARITHMETIC:
        return step_cannot_overflow(edge, index) ? define_without_overflow(&d, points)
                                                 : define_arithmetic(&d, points);
    case ASSIGN_RESIZE:
        return define_resized(&d, points);
    case ASSIGN_COMPARE:
        return define_comparison(&d, points);
    case ASSIGN_SELECT: {
        Points *chosen = choose(&d, points_copy(search, points), true);
        return (Cases){chosen, choose(&d, points, false)};
    }
    case ASSIGN_OVERFLOWS:
    case ASSIGN_ABSOLUTE:
    case ASSIGN_COUNT_BITS:
    case ASSIGN_REAL_BINARY:
    case ASSIGN_REAL_UNARY:
    case ASSIGN_REAL_COMPARE:
    case ASSIGN_INTEGER_TO_REAL:
    case ASSIGN_REAL_TO_INTEGER:
    case ASSIGN_OFFSET:
    case ASSIGN_FIELD:
    case ASSIGN_DISTANCE:
    case ASSIGN_POINTER_TO_INTEGER:
    case ASSIGN_INTEGER_TO_POINTER:
        return only(points);
    }
}
