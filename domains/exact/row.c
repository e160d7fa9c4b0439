#include "domains/exact/row.h"

Exact *row_copy(Arena *arena, const Exact *row, size_t length) {
    Exact *copy = arena_allocate(arena, length * sizeof *copy);
    for (size_t i = 0; i < length; i++)
        copy[i] = exact_is_small(row[i]) ? row[i] : exact_copy(arena, row[i]);
    return copy;
}

bool row_is_zero(const Exact *row, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!exact_is_zero(row[i]))
            return false;
    return true;
}

bool row_equal(const Exact *a, const Exact *b, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!exact_equal(a[i], b[i]))
            return false;
    return true;
}

Exact row_dot(Arena *arena, const Exact *a, const Exact *b, size_t length) {
    Exact sum = EXACT(0);
    for (size_t i = 0; i < length; i++)
        sum = exact_add(arena, sum, exact_multiply(arena, a[i], b[i]));
    return sum;
}

// From the end, since a row's first entry is often a constant far larger than the others.
Exact row_content(Arena *arena, const Exact *row, size_t length) {
    Exact content = EXACT(0);
    for (size_t i = length; i-- > 0 && !exact_is_one(content);)
        if (!exact_is_zero(row[i]))
            content = exact_gcd(arena, row[i], content);
    return content;
}

void row_negate(Arena *arena, Exact *result, const Exact *row, size_t length) {
    for (size_t i = 0; i < length; i++)
        result[i] = exact_negate(arena, row[i]);
}

void row_combine(Arena *arena, Exact *result, Exact a_factor, const Exact *a, Exact b_factor, const Exact *b,
                 size_t length) {
    for (size_t i = 0; i < length; i++)
        result[i] =
            exact_add(arena, exact_multiply(arena, a_factor, a[i]), exact_multiply(arena, b_factor, b[i]));
}

void row_normalise(Arena *arena, Exact *row, size_t length) {
    Exact content = row_content(arena, row, length);
    if (exact_compare(content, EXACT(1)) <= 0)
        return;
    for (size_t i = 0; i < length; i++)
        row[i] = exact_floor_divide(arena, row[i], content);
}

void row_cancel(Arena *arena, Exact *result, const Exact *row, Exact at_row, const Exact *pivot,
                Exact at_pivot, size_t length) {
    Exact common = exact_gcd(arena, at_row, at_pivot);
    if (exact_sign(at_pivot) < 0)
        common = exact_negate(arena, common);
    row_combine(arena, result, exact_floor_divide(arena, at_pivot, common), row,
                exact_negate(arena, exact_floor_divide(arena, at_row, common)), pivot, length);
    row_normalise(arena, result, length);
}
