// Rows of exact integers. The arena takes the large numbers that come about.
#ifndef AI_DOMAINS_EXACT_ROW_H
#define AI_DOMAINS_EXACT_ROW_H

#include "domains/exact/exact.h"

// The row and its large numbers are both in `arena`.
Exact *row_copy(Arena *arena, const Exact *row, size_t length);
bool row_is_zero(const Exact *row, size_t length);
bool row_equal(const Exact *a, const Exact *b, size_t length);
Exact row_dot(Arena *arena, const Exact *a, const Exact *b, size_t length);
// The greatest common divisor; 0 for a row of zeros.
Exact row_content(Arena *arena, const Exact *row, size_t length);

// In these, `result` may be one of the other rows.
void row_negate(Arena *arena, Exact *result, const Exact *row, size_t length);
// result = a_factor * a + b_factor * b
void row_combine(Arena *arena, Exact *result, Exact a_factor, const Exact *a, Exact b_factor, const Exact *b,
                 size_t length);
// Divides by the content.
void row_normalise(Arena *arena, Exact *row, size_t length);
// Given the values of some linear function at both rows, the normalised sum of a positive multiple of `row`
// and a multiple of `pivot` at which it is 0. `at_pivot` is not 0.
void row_cancel(Arena *arena, Exact *result, const Exact *row, Exact at_row, const Exact *pivot,
                Exact at_pivot, size_t length);

#endif
