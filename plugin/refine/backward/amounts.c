#include "plugin/refine/backward/amounts.h"

// Bounds beyond this are dropped, so that a form's constant stays within its limit.
enum { MODERATE_BITS = 100 };

Amount amount_add(Amount a, Amount b, Integer factor) {
    if (!integer_fits_64(factor) || factor == INT64_MIN ||
        !linear_add_scaled(&a.form, &b.form, (int64_t)factor))
        return amount_within(RANGE_ALL);
    if (factor)
        a.rest = range_add(a.rest, range_scale(b.rest, (int64_t)factor));
    return a;
}

Interval amount_interval(const BackwardSearch *search, const Points *points, VariableId variable) {
    Dimension dimension = search->slice.dimensions[variable];
    return dimension ? interval_wrap(slice_type(&search->slice, variable).bits, points->ranges[dimension])
                     : slice_values(&search->slice, variable);
}

// Where, in the type's view, the top bit flips. On each side the two views differ by a constant.
static Integer upper_half(Type type) {
    return type.is_signed ? 0 : (Integer)1 << (type.bits - 1);
}

Amount amount_read(const BackwardSearch *search, const Points *points, VariableId variable, bool is_signed) {
    Dimension dimension = search->slice.dimensions[variable];
    Type type = slice_type(&search->slice, variable);
    Amount amount = {.form = {0, {1}, {dimension}, 1}};
    if (dimension && type.is_signed == is_signed)
        return amount;
    Range viewed = interval_range(amount_interval(search, points, variable), is_signed);
    Range own = points->ranges[dimension];
    if (!dimension || (own.low < upper_half(type) && own.high >= upper_half(type)))
        return amount_within(viewed);
    amount.rest = range_point(viewed.low - own.low);
    return amount;
}

Amount amount_of(const BackwardSearch *search, const Points *points, VariableId variable) {
    const Variable *v = &search->slice.function->variables[variable];
    return amount_read(search, points, variable, v->type.is_signed);
}

Range amount_bound(BackwardSearch *search, const Points *points, Amount amount) {
    return range_add(points_bound(search, points, &amount.form), amount.rest);
}

Points *amount_order(BackwardSearch *search, Points *points, Amount a, Integer gap, Amount b) {
    Amount excess = amount_add(a, b, -1);
    if (!range_contains(range_of_type(MODERATE_BITS, true), excess.rest.low))
        return points;
    excess.form.constant += excess.rest.low + gap;
    return points_assume(search, points, &excess.form);
}

Points *amount_equate(BackwardSearch *search, Points *points, Amount a, Amount b) {
    return amount_order(search, amount_order(search, points, a, 0, b), b, 0, a);
}

Points *amount_confine(BackwardSearch *search, Points *points, VariableId variable, Interval values) {
    if (!points)
        return NULL;
    Interval met = interval_meet(amount_interval(search, points, variable), values);
    Dimension dimension = search->slice.dimensions[variable];
    if (met.is_empty)
        return NULL;
    Range range = interval_range(met, slice_type(&search->slice, variable).is_signed);
    return dimension ? points_narrow(search, points, dimension, range) : points;
}

Cases amount_exclude(BackwardSearch *search, Points *points, Amount amount, Range range) {
    Points *below = amount_order(search, points_copy(search, points), amount, 1, amount_constant(range.low));
    return (Cases){below, amount_order(search, points, amount_constant(range.high), 1, amount)};
}

Cases amount_split_by_sign(BackwardSearch *search, Points *points, VariableId variable, bool is_signed) {
    if (!points || !search->slice.dimensions[variable] ||
        amount_read(search, points, variable, is_signed).form.count)
        return (Cases){points, NULL};
    Integer half = upper_half(slice_type(&search->slice, variable));
    // Excluding an empty range only splits the points at that place, and loses none.
    return amount_exclude(search, points, amount_of(search, points, variable), (Range){half, half - 1});
}
