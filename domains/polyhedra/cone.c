#include "domains/polyhedra/cone.h"

enum { MOST_INEQUALITIES = 128 };

typedef struct {
    Natural saturated; // a bit for each inequality so far that is 0 at it
    Exact *row;
    Exact value; // of the constraint that is being added
} Generator;

typedef struct {
    Workspace *space;
    size_t length, most_rays;
    VECTOR(Generator) lines, rays;
    size_t inequalities;
    size_t rank; // at least the dimension of the cone without its lines
    bool has_first_axis;
} Cone;

static size_t count_bits(Natural bits) {
    return (size_t)__builtin_popcountll((uint64_t)bits) + __builtin_popcountll((uint64_t)(bits >> 64));
}

static void evaluate(Cone *cone, Generator *generators, size_t count, const Exact *row) {
    charge_entries(cone->space, count * cone->length / 2);
    for (size_t i = 0; i < count; i++)
        generators[i].value = row_dot(cone->space->scratch, generators[i].row, row, cone->length);
}

// A line that crosses the constraint; their count if there is none. The lines that stay are in echelon form.
// To use up the first axis, then the least values, makes them equalities that define a dimension simply.
static size_t find_crossing_line(const Cone *cone) {
    size_t best = cone->lines.count, least = SIZE_MAX;
    for (size_t i = 0; i < cone->lines.count; i++) {
        if (exact_is_zero(cone->lines.items[i].value))
            continue;
        size_t bits = i == 0 && cone->has_first_axis ? 0 : exact_bits(cone->lines.items[i].value);
        if (bits < least) {
            least = bits;
            best = i;
        }
    }
    return best;
}

static void slide_along(Cone *cone, Generator *generators, size_t count, Generator line) {
    for (size_t i = 0; i < count; i++) {
        Generator *generator = &generators[i];
        if (exact_is_zero(generator->value))
            continue;
        row_cancel(cone->space->scratch, generator->row, generator->row, generator->value, line.row,
                   line.value, cone->length);
        charge_entries(cone->space, 2 * cone->length);
    }
}

// Removes the line, and moves all other generators along it into the constraint's hyperplane.
static Generator use_line(Cone *cone, size_t index) {
    Generator line = cone->lines.items[index];
    cone->has_first_axis &= index > 0;
    cone->lines.count--;
    for (size_t i = index; i < cone->lines.count; i++)
        cone->lines.items[i] = cone->lines.items[i + 1];
    slide_along(cone, cone->lines.items, cone->lines.count, line);
    slide_along(cone, cone->rays.items, cone->rays.count, line);
    return line;
}

static void halve_line(Cone *cone, size_t index, Natural bit) {
    Generator ray = use_line(cone, index);
    for (size_t i = 0; i < cone->rays.count; i++)
        cone->rays.items[i].saturated |= bit;
    if (exact_sign(ray.value) > 0)
        row_negate(cone->space->scratch, ray.row, ray.row, cone->length);
    ray.saturated = bit - 1;
    VECTOR_PUSH(cone->space->scratch, cone->rays, ray);
    cone->rank++;
}

// Whether the two span an edge of the cone of the first `count` rays: no third is on all of their facets.
static bool are_adjacent(const Cone *cone, size_t count, size_t a, size_t b) {
    const Generator *rays = cone->rays.items;
    Natural common = rays[a].saturated & rays[b].saturated;
    if (count_bits(common) + 2 < cone->rank)
        return false;
    charge_entries(cone->space, count / 2);
    for (size_t i = 0; i < count; i++)
        if ((rays[i].saturated & common) == common && i != a && i != b)
            return false;
    return true;
}

static void add_crossing(Cone *cone, Generator inside, Generator outside) {
    Arena *scratch = cone->space->scratch;
    Generator ray = {inside.saturated & outside.saturated,
                     arena_allocate(scratch, cone->length * sizeof(Exact)), EXACT(0)};
    row_cancel(scratch, ray.row, inside.row, inside.value, outside.row, outside.value, cone->length);
    charge_entries(cone->space, 4 * cone->length);
    VECTOR_PUSH(scratch, cone->rays, ray);
}

// Replaces the rays outside the constraint by the places where their edges cross it.
static bool cut_rays(Cone *cone, Natural bit) {
    size_t count = cone->rays.count, kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (exact_sign(cone->rays.items[i].value) <= 0)
            continue;
        charge_entries(cone->space, count);
        for (size_t j = 0; j < count; j++)
            if (exact_sign(cone->rays.items[j].value) < 0 && are_adjacent(cone, count, i, j))
                add_crossing(cone, cone->rays.items[j], cone->rays.items[i]);
        if (cone->rays.count - count > cone->most_rays)
            return false;
    }
    for (size_t i = 0; i < cone->rays.count; i++) {
        Generator ray = cone->rays.items[i];
        ray.saturated |= exact_is_zero(ray.value) ? bit : 0;
        if (exact_sign(ray.value) <= 0)
            cone->rays.items[kept++] = ray;
    }
    cone->rays.count = kept;
    return kept <= cone->most_rays;
}

// There are no rays yet.
static void add_equality(Cone *cone, const Exact *row) {
    evaluate(cone, cone->lines.items, cone->lines.count, row);
    size_t line = find_crossing_line(cone);
    if (line < cone->lines.count)
        use_line(cone, line);
}

static bool add_inequality(Cone *cone, const Exact *row) {
    if (cone->inequalities == MOST_INEQUALITIES)
        return false;
    Natural bit = (Natural)1 << cone->inequalities++;
    evaluate(cone, cone->lines.items, cone->lines.count, row);
    evaluate(cone, cone->rays.items, cone->rays.count, row);
    size_t line = find_crossing_line(cone);
    if (line == cone->lines.count)
        return cut_rays(cone, bit);
    halve_line(cone, line, bit);
    return true;
}

bool cone_generate(Workspace *space, size_t length, ConstraintList constraints, size_t most_rays,
                   ConstraintList *generators) {
    Cone cone = {.space = space, .length = length, .most_rays = most_rays, .has_first_axis = true};
    for (size_t i = 0; i < length; i++) {
        VECTOR_PUSH(space->scratch, cone.lines, (Generator){.row = ARENA_NEW(space->scratch, Exact, length)});
        cone.lines.items[i].row[i] = EXACT(1);
    }
    for (size_t i = 0; i < constraints.count; i++)
        if (constraints.items[i].is_equality)
            add_equality(&cone, constraints.items[i].row);
    for (size_t i = 0; i < constraints.count; i++)
        if (!constraints.items[i].is_equality && !add_inequality(&cone, constraints.items[i].row))
            return false;
    for (size_t i = 0; i < cone.lines.count; i++)
        VECTOR_PUSH(space->scratch, *generators, (Constraint){cone.lines.items[i].row, .is_equality = true});
    for (size_t i = 0; i < cone.rays.count; i++)
        VECTOR_PUSH(space->scratch, *generators, (Constraint){.row = cone.rays.items[i].row});
    return true;
}
