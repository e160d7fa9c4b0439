#include "plugin/refine/backward/steps.h"

static Cases keep_different(BackwardSearch *search, Points *points, Amount difference, bool may_split) {
    Range range = amount_bound(search, points, difference);
    bool is_inside = range.low < 0 && range.high > 0;
    if (!range_contains(range, 0) || (is_inside && !(may_split && range_is_point(difference.rest))))
        return (Cases){points, NULL};
    return amount_exclude(search, points, difference, range_point(0));
}

// Equality holds in both views, so it takes one in which the operands have forms.
static bool view_of_test(const BackwardSearch *search, const Points *points, BackwardTest test) {
    if (test.comparison > COMPARE_NE)
        return test.comparison == COMPARE_SLT || test.comparison == COMPARE_SLE;
    VariableId leader = search->slice.dimensions[test.a] ? test.a : test.b;
    bool view = slice_type(&search->slice, leader).is_signed;
    bool is_lost = search->slice.dimensions[test.b] && !amount_read(search, points, test.b, view).form.count;
    return view != is_lost;
}

Cases step_test(BackwardSearch *search, Points *points, BackwardTest test, bool may_split) {
    const BackwardSlice *slice = &search->slice;
    if (!slice_can_model(slice, test.a) || !slice_can_model(slice, test.b))
        return (Cases){points, NULL};
    Interval left = amount_interval(search, points, test.a), right = amount_interval(search, points, test.b);
    if (!interval_assume(test.comparison, &left, &right))
        return (Cases){0};
    points = amount_confine(search, amount_confine(search, points, test.a, left), test.b, right);
    if (!points)
        return (Cases){0};
    bool view = view_of_test(search, points, test);
    Amount a = amount_read(search, points, test.a, view), b = amount_read(search, points, test.b, view);
    if (test.comparison == COMPARE_NE)
        return keep_different(search, points, amount_add(a, b, -1), may_split);
    if (test.comparison == COMPARE_EQ)
        return (Cases){amount_equate(search, points, a, b), NULL};
    bool is_strict = test.comparison == COMPARE_SLT || test.comparison == COMPARE_ULT;
    return (Cases){amount_order(search, points, a, is_strict, b), NULL};
}

static Points *confine_truth(BackwardSearch *search, Points *points, VariableId truth, bool outcome) {
    if (!slice_can_model(&search->slice, truth) || slice_type(&search->slice, truth).bits != 1)
        return points;
    return amount_confine(search, points, truth, interval_constant(1, outcome));
}

Points *step_truth(BackwardSearch *search, Points *points, VariableId truth, bool outcome) {
    BackwardTest test;
    points = confine_truth(search, points, truth, outcome);
    if (!points || !slice_test_behind(&search->slice, truth, outcome, &test))
        return points;
    Cases cases = step_test(search, points, test, false);
    return points_join(search, cases.first, cases.second);
}

static Cases assume_outside_of(BackwardSearch *search, Points *points, const Operation *assumption,
                               bool may_split) {
    const BackwardSlice *slice = &search->slice;
    Amount value = amount_read(search, points, assumption->a, true);
    Range excluded = {slice_values(slice, assumption->b).signed_low,
                      slice_values(slice, assumption->c).signed_low};
    Range range = amount_bound(search, points, value);
    bool is_inside = range.low < excluded.low && range.high > excluded.high;
    if (is_inside && !(may_split && value.form.count))
        return (Cases){points, NULL};
    return amount_exclude(search, points, value, excluded);
}

Cases step_assume(BackwardSearch *search, Points *points, const Operation *assumption, bool may_split) {
    if (assumption->variant == ASSUME_OUTSIDE)
        return assume_outside_of(search, points, assumption, may_split);
    BackwardTest test = {assumption->comparison, assumption->a, assumption->b};
    if (slice_test_of_branch(&search->slice, assumption, &test))
        points = confine_truth(search, points, assumption->a, assumption->comparison == COMPARE_NE);
    return points ? step_test(search, points, test, may_split) : (Cases){0};
}

bool step_matters(const BackwardSlice *slice, const Operation *operation) {
    if (operation->kind != OPERATION_ASSUME)
        return step_written(slice, operation) != 0;
    BackwardTest test = {.a = operation->a, .b = operation->b};
    slice_test_of_branch(slice, operation, &test);
    return slice->dimensions[operation->a] || slice->dimensions[test.a] || slice->dimensions[test.b];
}

DimensionSet step_written(const BackwardSlice *slice, const Operation *operation) {
    Dimension dimension = slice->dimensions[operation->result];
    return dimension && !slice->axes[dimension].is_input ? 1U << dimension : 0;
}

Cases step_constrain(BackwardSearch *search, Points *points, const Edge *edge, uint32_t index,
                     bool may_split) {
    const Operation *operation = &edge->operations[index];
    search->space.work++;
    if (operation->kind == OPERATION_ASSUME)
        return step_assume(search, points, operation, may_split);
    if (operation->kind == OPERATION_ASSIGN)
        return step_assign(search, points, edge, index, may_split);
    return (Cases){points, NULL};
}

DimensionSet step_written_phis(const BackwardSlice *slice, const Edge *edge) {
    const Location *target = &slice->function->locations[edge->target];
    DimensionSet written = 0;
    for (uint32_t i = 0; i < target->phi_count; i++)
        if (slice->dimensions[target->phis[i]] && edge->arguments[i] != target->phis[i])
            written |= 1U << slice->dimensions[target->phis[i]];
    return written;
}

// An argument that is itself written has two values here, so nothing is said of the phi that takes it.
Points *step_constrain_phis(BackwardSearch *search, Points *points, const Edge *edge) {
    const BackwardSlice *slice = &search->slice;
    const Location *target = &slice->function->locations[edge->target];
    DimensionSet written = step_written_phis(slice, edge);
    for (uint32_t i = 0; points && i < target->phi_count; i++) {
        VariableId phi = target->phis[i], argument = edge->arguments[i];
        if (written >> slice->dimensions[phi] & 1 && !(written >> slice->dimensions[argument] & 1))
            points = step_test(search, points, (BackwardTest){COMPARE_EQ, phi, argument}, false).first;
    }
    return points;
}
