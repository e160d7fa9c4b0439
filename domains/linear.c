#include "domains/linear.h"

#include "domains/natural.h"

#define CONSTANT_LIMIT ((Integer)1 << 120)

// Appends a term whose dimension is above all others.
static bool append_term(Linear *form, Dimension dimension, Integer coefficient) {
    if (coefficient == 0)
        return true;
    if (form->count == LINEAR_CAPACITY || coefficient > INT64_MAX || coefficient <= INT64_MIN)
        return false;
    form->dimensions[form->count] = dimension;
    form->coefficients[form->count++] = (int64_t)coefficient;
    return true;
}

static bool add_scaled_constant(Integer *constant, Integer addend, int64_t factor) {
    Natural magnitude;
    if (!integer_fits_64(addend) &&
        (natural_multiply_overflows(natural_magnitude(addend), natural_magnitude(factor), &magnitude) ||
         magnitude > 2 * CONSTANT_LIMIT))
        return false;
    *constant += addend * factor;
    return -CONSTANT_LIMIT <= *constant && *constant <= CONSTANT_LIMIT;
}

// Merges into a copy, so that `addend` may be `form`, and terms that cancel take no room.
bool linear_add_scaled(Linear *form, const Linear *addend, int64_t factor) {
    Linear sum = {.constant = form->constant};
    if (!add_scaled_constant(&sum.constant, addend->constant, factor))
        return false;
    uint32_t i = 0;
    uint32_t j = 0;
    while (i < form->count || j < addend->count) {
        Dimension left = i < form->count ? form->dimensions[i] : UINT32_MAX;
        Dimension right = j < addend->count ? addend->dimensions[j] : UINT32_MAX;
        Integer coefficient = 0;
        if (left <= right)
            coefficient += form->coefficients[i++];
        if (right <= left)
            coefficient += (Integer)addend->coefficients[j++] * factor;
        if (!append_term(&sum, left < right ? left : right, coefficient))
            return false;
    }
    *form = sum;
    return true;
}

bool linear_add_term(Linear *form, Dimension dimension, int64_t coefficient) {
    if (form->count == 0 || form->dimensions[form->count - 1] < dimension)
        return append_term(form, dimension, coefficient);
    Linear term = {.coefficients = {1}, .dimensions = {dimension}, .count = 1};
    return linear_add_scaled(form, &term, coefficient);
}

Linear linear_negate(const Linear *form) {
    Linear negated = *form;
    negated.constant = -form->constant;
    for (uint32_t i = 0; i < form->count; i++)
        negated.coefficients[i] = -form->coefficients[i];
    return negated;
}

int64_t linear_coefficient(const Linear *form, Dimension dimension) {
    for (uint32_t i = 0; i < form->count; i++)
        if (form->dimensions[i] == dimension)
            return form->coefficients[i];
    return 0;
}

int64_t linear_content(const Linear *form) {
    Integer content = 0;
    for (uint32_t i = 0; i < form->count && content != 1; i++)
        content = integer_gcd(form->coefficients[i], content);
    return (int64_t)content;
}

bool linear_equal(const Linear *a, const Linear *b) {
    if (a->count != b->count || a->constant != b->constant)
        return false;
    for (uint32_t i = 0; i < a->count; i++)
        if (a->dimensions[i] != b->dimensions[i] || a->coefficients[i] != b->coefficients[i])
            return false;
    return true;
}
