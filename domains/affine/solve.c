#include "domains/affine/solve.h"

#include "domains/natural.h"

static Range column_range(const Box *box, Range subject, Dimension column) {
    if (column == COLUMN_CONSTANT)
        return range_point(1);
    return column == COLUMN_SUBJECT ? subject : box->range(box, column);
}

static bool add_entry(Solutions *sum, Coefficient entry, Range range) {
    Integer coefficient;
    if (!exact_to_integer(entry.coefficient, &coefficient))
        return false;
    Range term = integer_fits_64(coefficient) ? range_scale(range, (int64_t)coefficient)
                                              : range_multiply(range, range_point(coefficient));
    sum->range = range_add(sum->range, term);
    if (!residue_is_all(sum->residue))
        sum->residue = residue_add(
            sum->residue, range_is_point(term) ? residue_point(term.low)
                                               : residue_of((Integer)natural_magnitude(coefficient), 0));
    return true;
}

Solutions equation_solve(const Equation *equation, uint32_t index, const Box *box, Range subject) {
    Solutions others = {range_point(0), residue_point(0)}, unknown = {RANGE_ALL, RESIDUE_ALL};
    if (!exact_is_small(equation->entries[index].coefficient))
        return unknown;
    for (uint32_t i = 0; i < equation->count; i++) {
        Coefficient entry = equation->entries[i];
        if (i != index && !add_entry(&others, entry, column_range(box, subject, entry.column)))
            return unknown;
    }
    int64_t factor = -exact_small_value(equation->entries[index].coefficient);
    Range range = range_unscale(others.range, factor);
    if (range_is_empty(range) || !residue_unscale(&others.residue, factor))
        return (Solutions){{1, 0}, RESIDUE_ALL};
    return (Solutions){residue_snap(others.residue, range), others.residue};
}

static void add_reading(Readings *readings, const Equation *reading) {
    for (size_t i = 0; i < readings->count; i++)
        if (equation_equal(readings->items[i], reading))
            return;
    readings->items[readings->count++] = reading;
}

// The echelon form prefers low dimensions, but the box may know more of the high ones.
static void add_substitutions(Readings *readings, const System *system, const Equation *reading) {
    for (size_t i = 0; i < system->equations.count; i++) {
        const Equation *by = system->equations.items[i];
        for (uint32_t j = equation_first_term(by); j < by->count && readings->count < MOST_READINGS; j++)
            if (equation_mentions(reading, by->entries[j].column))
                add_reading(readings, equation_cancel(system->space, reading, by, by->entries[j].column));
    }
}

// Such a pivot makes an equation between the other dimensions.
static bool has_constant_pivot(Shape shape) {
    for (size_t i = 0; i < affine_count(shape.relations); i++)
        if (range_is_point(shape.box->range(shape.box, equation_pivot(shape.relations->equations[i]))))
            return true;
    return false;
}

Readings affine_readings(const System *system, Shape shape, const Linear *form) {
    const Equation *given = equation_defining(system->space, COLUMN_SUBJECT, form);
    const Equation *reduced = system_reduce(system, given);
    Readings readings = {{given}, 1};
    add_reading(&readings, reduced);
    if (has_constant_pivot(shape)) {
        System with_points = system_open(system->space, shape.relations);
        system_add_points(&with_points, shape.box, shape.relations);
        add_reading(&readings, system_reduce(&with_points, reduced));
    }
    add_substitutions(&readings, system, reduced);
    if (reduced != given)
        add_substitutions(&readings, system, given);
    return readings;
}

static Range bound_by_inequality(const Linear *form, const Linear *inequality) {
    Linear moved = *inequality;
    moved.constant = form->constant;
    if (linear_equal(&moved, form))
        return (Range){INTEGER_MIN, form->constant - inequality->constant};
    moved.constant = -form->constant;
    moved = linear_negate(&moved);
    return linear_equal(&moved, form) ? (Range){form->constant + inequality->constant, INTEGER_MAX}
                                      : RANGE_ALL;
}

Solutions affine_solutions(Shape shape, const Linear *form, const Readings *readings) {
    Solutions all = {RANGE_ALL, RESIDUE_ALL};
    for (size_t i = 0; shape.relations && i < RECENT_CAPACITY && shape.relations->recent[i]; i++)
        all.range = range_meet(all.range, bound_by_inequality(form, shape.relations->recent[i]));
    for (size_t i = 0; i < readings->count; i++) {
        Solutions one =
            equation_solve(readings->items[i], readings->items[i]->count - 1, shape.box, RANGE_ALL);
        all.range =
            residue_meet(&all.residue, one.residue) ? range_meet(all.range, one.range) : (Range){1, 0};
    }
    all.range = residue_snap(all.residue, all.range);
    return all;
}

Solutions affine_solve(Workspace *space, Shape shape, const Linear *form) {
    System system = system_open(space, shape.relations);
    Readings readings = affine_readings(&system, shape, form);
    Solutions solutions = affine_solutions(shape, form, &readings);
    system_close(&system);
    return solutions;
}
