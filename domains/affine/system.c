#include "domains/affine/system.h"

#include <string.h>

enum { MOST_EQUATIONS = 48, MOST_TERMS = 10, MOST_COEFFICIENT_BITS = 62, MOST_CONSTANT_BITS = 120 };

size_t affine_count(const Relations *relations) {
    return relations ? relations->count : 0;
}

static const Equation *find_equal(const Relations *relations, const Equation *equation) {
    for (size_t i = 0; i < affine_count(relations); i++)
        if (equation_pivot(relations->equations[i]) == equation_pivot(equation))
            return equation_equal(relations->equations[i], equation) ? relations->equations[i] : NULL;
    return NULL;
}

bool affine_has_equation(const Relations *relations, const Equation *equation) {
    return find_equal(relations, equation) != NULL;
}

System system_open(Workspace *space, const Relations *relations) {
    System system = {.space = space, .mark = arena_mark(space->scratch)};
    for (size_t i = 0; i < affine_count(relations); i++)
        VECTOR_PUSH(space->scratch, system.equations, relations->equations[i]);
    space->work += 1 + (system.equations.count / 4);
    return system;
}

void system_close(const System *system) {
    arena_release(system->space->scratch, system->mark);
}

static bool is_worth_storing(const Equation *equation) {
    uint32_t first = equation_first_term(equation);
    for (uint32_t i = 0; !equation->is_stored && i < equation->count; i++)
        if (exact_bits(equation->entries[i].coefficient) >
            (i < first ? MOST_CONSTANT_BITS : MOST_COEFFICIENT_BITS))
            return false;
    return equation->count - first >= 2 && equation->count - first <= MOST_TERMS;
}

static const Relations *relations_of(Workspace *space, const Equation *const *equations, size_t count,
                                     const Relations *original) {
    if (count == 0)
        return NULL;
    size_t size = count * sizeof *equations;
    bool is_same = count == affine_count(original) && memcmp(equations, original->equations, size) == 0;
    if (is_same && !original->recent[0])
        return original;
    Relations *relations = ARENA_NEW(space->arena, Relations, 1);
    relations->equations = is_same ? original->equations : arena_copy(space->arena, equations, size);
    relations->count = count;
    return relations;
}

// The highest pivots stay: clients number their dimensions by age.
const Relations *system_store(const System *system, const Relations *original) {
    const Equation *kept[MOST_EQUATIONS];
    size_t first = MOST_EQUATIONS;
    for (size_t i = system->equations.count; i > 0 && first > 0; i--) {
        const Equation *equation = system->equations.items[i - 1];
        if (!is_worth_storing(equation))
            continue;
        const Equation *known = equation->is_stored ? equation : find_equal(original, equation);
        kept[--first] = known ? known : equation_store(system->space, equation);
    }
    system_close(system);
    return relations_of(system->space, kept + first, MOST_EQUATIONS - first, original);
}

const Equation *system_reduce(const System *system, const Equation *equation) {
    for (size_t i = 0; i < system->equations.count; i++) {
        const Equation *by = system->equations.items[i];
        equation = equation_cancel(system->space, equation, by, equation_pivot(by));
    }
    return equation;
}

bool system_add(System *system, const Equation *equation) {
    equation = system_reduce(system, equation);
    Dimension pivot = equation_pivot(equation);
    if (pivot == COLUMN_CONSTANT)
        return equation->count == 0;
    VECTOR_PUSH(system->space->scratch, system->equations, equation);
    const Equation **items = system->equations.items;
    size_t at = system->equations.count - 1;
    for (; at > 0 && equation_pivot(items[at - 1]) > pivot; at--)
        items[at] = equation_cancel(system->space, items[at - 1], equation, pivot);
    items[at] = equation;
    system->space->work += 1 + (system->equations.count / 8);
    return true;
}

void system_add_point(System *system, const Box *box, Dimension dimension) {
    Range range = box->range(box, dimension);
    if (range_is_point(range) && range_contains(range_of_type(MOST_CONSTANT_BITS, true), range.low))
        system_add(system, equation_defining(system->space, dimension, &(Linear){.constant = range.low}));
}

void system_add_points(System *system, const Box *box, const Relations *relations) {
    for (size_t i = 0; i < affine_count(relations); i++) {
        const Equation *equation = relations->equations[i];
        for (uint32_t j = equation_first_term(equation); j < equation->count; j++)
            system_add_point(system, box, equation->entries[j].column);
    }
    system->space->work += affine_count(relations);
}

// The equation with the lowest pivot is used up, so the others keep their pivots.
void system_eliminate(System *system, Dimension column) {
    const Equation **items = system->equations.items, *by = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < system->equations.count; i++) {
        if (!by && equation_mentions(items[i], column))
            by = items[i];
        else
            items[kept++] = by ? equation_cancel(system->space, items[i], by, column) : items[i];
    }
    system->equations.count = kept;
}
