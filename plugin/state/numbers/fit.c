#include "plugin/state/numbers/fit.h"

static bool fit_range(Range range, Term *term, unsigned bits, bool is_signed) {
    Range view = range_of_type(bits, is_signed);
    if (range_includes(view, range))
        return true;
    if (!range_is_moderate(range))
        return false;
    Integer shift = machine_wrap(range.low, bits, is_signed) - range.low;
    if (range.high + shift > view.high)
        return false;
    term->offset += shift;
    return true;
}

bool machine_fit(const Numbers *numbers, Term *term, unsigned bits, bool is_signed) {
    if (bits > LINEAR_BITS)
        return is_signed;
    if (term_is_constant(*term)) {
        term->offset = machine_wrap(term->offset, bits, is_signed);
        return true;
    }
    return fit_range(term_bounds(numbers, *term).range, term, bits, is_signed);
}

bool machine_fit_both(const Numbers *numbers, Comparison comparison, Term *a, Term *b, unsigned bits) {
    if (bits > LINEAR_BITS)
        return false;
    bool is_signed = !comparison_is_unsigned(comparison);
    if (machine_fit(numbers, a, bits, is_signed) && machine_fit(numbers, b, bits, is_signed))
        return true;
    return comparison_is_equality(comparison) && machine_fit(numbers, a, bits, false) &&
           machine_fit(numbers, b, bits, false);
}

Interval machine_interval(const Numbers *numbers, Term term, unsigned bits) {
    Bounds bounds = term_bounds(numbers, term);
    return bounds_to_interval(&bounds, bits);
}
