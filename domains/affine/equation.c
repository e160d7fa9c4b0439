#include "domains/affine/equation.h"

static Equation *allocate(Arena *arena, size_t capacity) {
    Equation *equation = arena_allocate(arena, sizeof(Equation) + (capacity * sizeof(Coefficient)));
    equation->count = 0;
    equation->is_stored = false;
    return equation;
}

static void append(Equation *equation, Dimension column, Exact coefficient) {
    if (!exact_is_zero(coefficient))
        equation->entries[equation->count++] = (Coefficient){coefficient, column};
}

static const Equation *normalised(Workspace *space, Equation *equation) {
    Exact content = EXACT(0);
    for (uint32_t i = equation->count; i > 0 && !exact_is_one(content); i--)
        content = exact_gcd(space->scratch, content, equation->entries[i - 1].coefficient);
    for (uint32_t i = 0; i < equation->count && !exact_is_one(content); i++)
        equation->entries[i].coefficient =
            exact_floor_divide(space->scratch, equation->entries[i].coefficient, content);
    return equation;
}

// With room for one more entry.
static Equation *copy_form(Workspace *space, const Linear *form) {
    Equation *equation = allocate(space->scratch, form->count + 2);
    append(equation, COLUMN_CONSTANT, exact_of(space->scratch, form->constant));
    for (uint32_t i = 0; i < form->count; i++)
        append(equation, form->dimensions[i], exact_of(space->scratch, form->coefficients[i]));
    return equation;
}

const Equation *equation_of_form(Workspace *space, const Linear *form) {
    return normalised(space, copy_form(space, form));
}

const Equation *equation_defining(Workspace *space, Dimension column, const Linear *form) {
    Equation *equation = copy_form(space, form);
    append(equation, column, EXACT(-1));
    return equation;
}

bool equation_to_form(const Equation *equation, Linear *form) {
    *form = (Linear){0};
    for (uint32_t i = equation_first_term(equation); i < equation->count; i++) {
        Coefficient entry = equation->entries[i];
        if (!exact_is_small(entry.coefficient) ||
            !linear_add_term(form, entry.column, exact_small_value(entry.coefficient)))
            return false;
    }
    Exact constant = equation_coefficient(equation, COLUMN_CONSTANT);
    return exact_bits(constant) <= 120 && exact_to_integer(constant, &form->constant);
}

Exact equation_coefficient(const Equation *equation, Dimension column) {
    for (uint32_t i = 0; i < equation->count && equation->entries[i].column <= column; i++)
        if (equation->entries[i].column == column)
            return equation->entries[i].coefficient;
    return EXACT(0);
}

bool equation_mentions(const Equation *equation, Dimension column) {
    return !exact_is_zero(equation_coefficient(equation, column));
}

static bool are_opposite(Exact a, Exact b) {
    Integer left, right;
    return exact_to_integer(a, &left) && exact_to_integer(b, &right) && left == -right;
}

bool equation_equal(const Equation *a, const Equation *b) {
    bool is_same = a->count == b->count, is_opposite = is_same;
    for (uint32_t i = 0; a != b && (is_same || is_opposite) && i < a->count; i++) {
        if (a->entries[i].column != b->entries[i].column)
            return false;
        is_same = is_same && exact_equal(a->entries[i].coefficient, b->entries[i].coefficient);
        is_opposite = is_opposite && are_opposite(a->entries[i].coefficient, b->entries[i].coefficient);
    }
    return is_same || is_opposite;
}

static Dimension column_at(const Equation *equation, uint32_t index) {
    return index < equation->count ? equation->entries[index].column : UINT32_MAX;
}

const Equation *equation_cancel(Workspace *space, const Equation *equation, const Equation *by,
                                Dimension column) {
    Arena *arena = space->scratch;
    Exact by_factor = exact_negate(arena, equation_coefficient(equation, column));
    if (exact_is_zero(by_factor))
        return equation;
    Exact own_factor = equation_coefficient(by, column);
    Equation *sum = allocate(arena, equation->count + by->count);
    for (uint32_t i = 0, j = 0; i < equation->count || j < by->count;) {
        Dimension left = column_at(equation, i), right = column_at(by, j);
        Exact value = EXACT(0);
        if (left <= right)
            value = exact_multiply(arena, own_factor, equation->entries[i++].coefficient);
        if (right <= left)
            value = exact_add(arena, value, exact_multiply(arena, by_factor, by->entries[j++].coefficient));
        append(sum, left < right ? left : right, value);
    }
    space->work += 1 + (sum->count / 4);
    return normalised(space, sum);
}

const Equation *equation_to_shadow(Workspace *space, const Equation *equation, bool keeps_original) {
    Equation *moved = allocate(space->scratch, 2 * (size_t)equation->count);
    for (uint32_t i = 0; keeps_original && i < equation->count; i++)
        append(moved, equation->entries[i].column, equation->entries[i].coefficient);
    for (uint32_t i = 0; i < equation->count; i++)
        append(moved, equation->entries[i].column + COLUMN_SHADOW, equation->entries[i].coefficient);
    return moved;
}

const Equation *equation_from_shadow(Workspace *space, const Equation *equation) {
    Equation *moved = allocate(space->scratch, equation->count);
    for (; moved->count < equation->count; moved->count++) {
        Coefficient entry = equation->entries[moved->count];
        entry.column %= COLUMN_SHADOW;
        uint32_t at = moved->count;
        for (; at > 0 && moved->entries[at - 1].column > entry.column; at--)
            moved->entries[at] = moved->entries[at - 1];
        moved->entries[at] = entry;
    }
    return moved;
}

const Equation *equation_store(Workspace *space, const Equation *equation) {
    if (equation->is_stored)
        return equation;
    Equation *stored = allocate(space->arena, equation->count);
    for (uint32_t i = 0; i < equation->count; i++)
        append(stored, equation->entries[i].column,
               exact_copy(space->arena, equation->entries[i].coefficient));
    stored->is_stored = true;
    return stored;
}
